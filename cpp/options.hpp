// What the user asked for: by ns-3's global values, or else by the environment.
#pragma once

#include "bridge.hpp"

namespace ndncache {

rs::Options options();

bool isSchemeNamed();

/// Whether to mend the defects that crash a stock ndnSIM.
bool mendsStock();

} // namespace ndncache
