// The start and the end of a simulation. See base/interpose.hpp.
#include "base/interpose.hpp"
#include "network/network.hpp"

namespace ndncache {
namespace {

/// ndnSIM's helpers each drain the events of time 0, by Stop(0) and then Run(). Any other Run() is a real one.
bool g_isDraining = false;

/// Behind ns-3 in the search order, none of our definitions would ever be called.
const bool g_isLoadedFirst = [] {
  Dl_info first{}, ours{};
  dladdr(dlsym(RTLD_DEFAULT, "_ZN3ns39Simulator3RunEv"), &first);
  dladdr(&g_isDraining, &ours);
  if (first.dli_fbase != ours.dli_fbase) {
    fail("libndncache-ndnsim must come before the ns-3 libraries on the linker's command line");
  }
  return true;
}();

} // namespace
} // namespace ndncache

void ns3::Simulator::Stop(const Time& delay) {
  static const auto stock = ndncache::original<void (*)(const Time&)>(&Simulator::Stop);
  ndncache::g_isDraining = delay.IsZero();
  stock(delay);
}

void ns3::Simulator::Run() {
  static const auto stock = ndncache::original(&Simulator::Run);
  try {
    if (!std::exchange(ndncache::g_isDraining, false)) {
      ndncache::Network::beforeRun();
    }
    stock();
    ndncache::g_isDraining = false;
  } catch (const rust::Error& error) {
    ndncache::fail(error.what());
  }
}

// The nodes are gone by the time of any event that Simulator::ScheduleDestroy could add.
void ns3::Simulator::Destroy() {
  static const auto stock = ndncache::original(&Simulator::Destroy);
  ndncache::Network::finish();
  stock();
}
