// The interposed functions that are the same in every release. See interpose.hpp.
#include "ns3/ndnSIM/helper/ndn-link-control-helper.hpp"
#include "ns3/ndnSIM/utils/tracers/ndn-cs-tracer.hpp"

#include "interpose.hpp"
#include "session.hpp"

namespace ndncache {
namespace {

/// ndnSIM's helpers each drain the events of time 0, by Stop(0) and then Run(). Any other Run() is a real one.
bool g_isDraining = false;

/// Each CsTracer's node's hits and misses at the tracer's last reset.
std::map<const void*, std::pair<uint64_t, uint64_t>> g_traced;

const Agent* tracedAgent(const Ptr<ns3::Node>& node, const std::string& name) {
  return Session::current() ? Session::current()->agent(node ? node : ns3::Names::Find<ns3::Node>(name)) : nullptr;
}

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

void fail(const std::string& message) {
  std::cout.flush();
  std::cerr << "ndncache: error: " << message << std::endl;
  std::fflush(nullptr);
  // Destructors would run in the middle of one of ns-3's events.
  std::_Exit(1);
}

nfd::fw::Strategy& chosenStrategy(const nfd::StrategyChoice& choice, const nfd::pit::Entry& entry) {
  using Find = nfd::fw::Strategy& (nfd::StrategyChoice::*)(const nfd::pit::Entry&) const;
  static const auto stock = original<Find>(&nfd::StrategyChoice::findEffectiveStrategy);
  return (choice.*stock)(entry);
}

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
      ndncache::Session::beforeRun();
    }
    stock();
    ndncache::g_isDraining = false;
  } catch (const rust::Error& error) {
    ndncache::fail(error.what());
  }
}

// Only the forwarder looks a strategy up by PIT entry. The table itself stays as the scenario made it, so a strategy's
// measurements, later choices and casts to the scenario's own class all work as before.
nfd::fw::Strategy& nfd::StrategyChoice::findEffectiveStrategy(const pit::Entry& entry) const {
  ndncache::Agent* agent = ndncache::Session::current() ? ndncache::Session::current()->agent(*this) : nullptr;
  return agent && !ndncache::isManagement(entry.getName()) ? agent->strategy() : ndncache::chosenStrategy(*this, entry);
}

void ns3::ndn::LinkControlHelper::FailLink(Ptr<Node> a, Ptr<Node> b) {
  static const auto stock = ndncache::original(&LinkControlHelper::FailLink);
  stock(a, b);
  ndncache::Session::linkChanged(a, b, false);
}

void ns3::ndn::LinkControlHelper::UpLink(Ptr<Node> a, Ptr<Node> b) {
  static const auto stock = ndncache::original(&LinkControlHelper::UpLink);
  stock(a, b);
  ndncache::Session::linkChanged(a, b, true);
}

void ns3::ndn::CsTracer::Reset() {
  static const auto stock = ndncache::original(&CsTracer::Reset);
  const auto* agent = ndncache::tracedAgent(m_nodePtr, m_node);
  ndncache::g_traced[this] = agent ? agent->lookups() : std::pair<uint64_t, uint64_t>();
  (this->*stock)();
}

void ns3::ndn::CsTracer::Print(std::ostream& os) const {
  static const auto stock = ndncache::original(&CsTracer::Print);
  if (const auto* agent = ndncache::tracedAgent(m_nodePtr, m_node)) {
    auto& stats = const_cast<cs::Stats&>(m_stats);
    stats.m_cacheHits = agent->lookups().first - ndncache::g_traced[this].first;
    stats.m_cacheMisses = agent->lookups().second - ndncache::g_traced[this].second;
  }
  (this->*stock)(os);
}
