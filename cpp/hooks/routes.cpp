// Changes of routes and links. See base/interpose.hpp.
#include "ns3/ndnSIM/helper/ndn-link-control-helper.hpp"

#include "base/interpose.hpp"
#include "network/network.hpp"

namespace ndncache {
namespace {

void routeChanged(const nfd::fib::Entry& entry) {
  if (Network::current() && !isManagement(entry.getPrefix())) {
    Network::current()->changed();
  }
}

void linkChanged(const Ptr<ns3::Node>& a, const Ptr<ns3::Node>& b, bool isUp) {
  if (Network::current()) {
    Network::current()->linkChanged(a, b, isUp);
  }
}

} // namespace
} // namespace ndncache

// Called whenever a next hop is added or its cost changes.
void nfd::fib::Entry::sortNextHops() {
  static const auto stock = ndncache::original(&Entry::sortNextHops);
  ndncache::routeChanged(*this);
  (this->*stock)();
}

#if NDNCACHE_RELEASE == 27
void nfd::fib::Entry::removeNextHop(const Face& face, uint64_t endpoint) {
  static const auto stock = ndncache::original(&Entry::removeNextHop);
  ndncache::routeChanged(*this);
  (this->*stock)(face, endpoint);
}
#else
bool nfd::fib::Entry::removeNextHop(const Face& face) {
  static const auto stock = ndncache::original(&Entry::removeNextHop);
  if (hasNextHop(face)) {
    ndncache::routeChanged(*this);
  }
  return (this->*stock)(face);
}
#endif

void nfd::fib::Fib::erase(name_tree::Entry* entry, bool canDeleteEntry) {
  static const auto stock = ndncache::original<void (Fib::*)(name_tree::Entry*, bool)>(&Fib::erase);
  if (entry && entry->getFibEntry()) {
    ndncache::routeChanged(*entry->getFibEntry());
  }
  (this->*stock)(entry, canDeleteEntry);
}

void ns3::ndn::LinkControlHelper::FailLink(Ptr<Node> a, Ptr<Node> b) {
  static const auto stock = ndncache::original(&LinkControlHelper::FailLink);
  stock(a, b);
  ndncache::linkChanged(a, b, false);
}

void ns3::ndn::LinkControlHelper::UpLink(Ptr<Node> a, Ptr<Node> b) {
  static const auto stock = ndncache::original(&LinkControlHelper::UpLink);
  stock(a, b);
  ndncache::linkChanged(a, b, true);
}
