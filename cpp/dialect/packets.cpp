// The old meanings of packets' fields. See base/interpose.hpp.
#include "ns3/ndnSIM/model/ndn-app-link-service.hpp"

#include "dialect/dialect.hpp"
#include "dialect/include/ndnsim-2.hpp"

namespace ndncache {
namespace dialect {

DataPtr withOldHopCount(const Face& egress, const Data& data) {
  if (!isWrittenBefore(21) || egress.getScope() != ::ndn::nfd::FACE_SCOPE_LOCAL || isManagement(data.getName())) {
    return nullptr;
  }
  const auto tag = data.getTag<::ndn::lp::HopCountTag>();
  const int64_t hops = tag ? tag->get() : 0;
  const auto copy = std::make_shared<Data>(data);
  // 1.0 counted the Interest's hops too. 2.0 had no count for Data that had crossed no link.
  copy->setTag(std::make_shared<::ndn::lp::HopCountTag>(isWrittenBefore(20) ? 2 * hops : hops > 0 ? hops : -1));
  return copy;
}

void operator->*(nfd::face::LinkService* service, FromApplication<Interest> sent) {
  dynamic_cast<ns3::ndn::AppLinkService&>(*service).onReceiveInterest(sent.packet);
}

void operator->*(nfd::face::LinkService* service, FromApplication<Data> sent) {
  dynamic_cast<ns3::ndn::AppLinkService&>(*service).onReceiveData(sent.packet);
}

#if NDNCACHE_RELEASE == 29
// Until 2.8, an Interest could be answered by a longer name unless it said otherwise. A constructor has no address, so
// this one goes by its assembler name.
#define NDNCACHE_NEW_INTEREST "_ZN3ndn8InterestC1ERKNS_4NameEN5boost6chrono8durationIlNS4_5ratioILl1ELl1000EEEEE"
void construct(Interest* interest, const Name& name, ::ndn::time::milliseconds lifetime) __asm__(NDNCACHE_NEW_INTEREST);
void construct(Interest* interest, const Name& name, ::ndn::time::milliseconds lifetime) {
  static const auto stock = reinterpret_cast<decltype(&construct)>(dlsym(RTLD_NEXT, NDNCACHE_NEW_INTEREST));
  stock(interest, name, lifetime);
  if (hasDialect()) {
    interest->setCanBePrefix(true);
  }
}
#endif

} // namespace dialect
} // namespace ndncache

// A negative period stood for none.
ndn::MetaInfo& ndn::MetaInfo::setFreshnessPeriod(time::milliseconds period) {
  static const auto stock = ndncache::original(&MetaInfo::setFreshnessPeriod);
  return (this->*stock)(ndncache::hasDialect() ? std::max(period, time::milliseconds::zero()) : period);
}
