// From 2.8 on, all nodes share one scheduler, which passes a timer of another node on as an event that can no longer be
// cancelled. If a packet of that same instant renews the timer, a PIT entry is finalised twice, and ndnSIM crashes. The
// answers to redirects make such ties common. See base/interpose.hpp.
#if NDNCACHE_RELEASE >= 28

#include "base/interpose.hpp"
#include "base/types.hpp"

void nfd::Forwarder::onInterestFinalize(const shared_ptr<pit::Entry>& entry) {
  static const auto stock = ndncache::original(&Forwarder::onInterestFinalize);
  if (getNameTree().getEntry(*entry) != nullptr) {
    (this->*stock)(entry);
  }
}

#endif
