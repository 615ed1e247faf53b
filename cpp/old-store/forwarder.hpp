// Has a forwarder use an ns3::ndn::ContentStore in place of NFD's own.
#pragma once

#include "old-store/table.hpp"

namespace ndncache {

void useStore(nfd::Forwarder& forwarder, const Ptr<ContentStore>& store);

} // namespace ndncache
