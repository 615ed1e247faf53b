// BestRoute, Flooding and SmartFlooding of ndnSIM 1.0, as one strategy of NFD.
//
// A next hop is green from when it brings Data until an Interest times out on it. Green ones come first, and then the
// cheaper. A retransmission goes to hops that have not been tried, and after those starts another round.
#include "dialect/dialect.hpp"
#include "release/release.hpp"

namespace ndncache {
namespace dialect {
namespace {

/// What SetForwardingStrategy makes. It is only read, when a node gets its stack.
struct StrategySettings : ns3::Object {
  bool cachesUnsolicited = false;
  bool cachesFromApplications = true;
  bool detectsRetransmissions = true;
  bool hasNacks = false;
};

class ColourStrategy final : public release::PlainStrategy {
public:
  ColourStrategy(nfd::Forwarder& forwarder, const Name& name) : PlainStrategy(forwarder, name) {}

  static Name name() { return Name("/localhost/nfd/strategy/ndnsim-1").appendVersion(1); }

  bool floodsAlways = false;
  bool floodsWithoutGreen = false;
  bool detectsRetransmissions = true;

private:
  struct Tries final : nfd::fw::StrategyInfo {
    static constexpr int getTypeId() { return 0x6e636331; }
    std::set<nfd::FaceId> ingresses;
    /// How often each face has been sent the Interest.
    std::map<nfd::FaceId, uint32_t> sent;
    uint32_t round = 1;
    ns3::Time roundBegan;
  };

  void onInterest(const Face& ingress, const Interest& interest, const PitEntry& entry) override {
    Tries& tries = *entry->insertStrategyInfo<Tries>().first;
    const bool isFirst = tries.ingresses.empty();
    const bool isRetransmitted = !tries.ingresses.insert(ingress.getId()).second && detectsRetransmissions;
    const bool isAggregated = !isFirst && !isRetransmitted && tries.sent.count(ingress.getId()) == 0;
    if (isAggregated || propagate(ingress, interest, entry, tries)) {
      return;
    }
    if (isRetransmitted && ns3::Simulator::Now() - tries.roundBegan >= ns3::MilliSeconds(100)) {
      ++tries.round;
      tries.roundBegan = ns3::Simulator::Now();
      propagate(ingress, interest, entry, tries);
    }
    if (tries.sent.empty()) {
      entry->eraseStrategyInfo<Tries>();
      rejectPendingInterest(entry);
    }
  }

  /// Returns whether the Interest was sent anywhere.
  bool propagate(const Face& ingress, const Interest& interest, const PitEntry& entry, Tries& tries) {
    const auto& route = lookupFib(*entry);
    std::vector<Face*> faces;
    for (const auto& hop : route.getNextHops()) {
      const auto sent = tries.sent.find(hop.getFace().getId());
      if (&hop.getFace() != &ingress && (sent == tries.sent.end() || sent->second < tries.round)) {
        faces.push_back(&hop.getFace());
      }
    }
    const auto green = std::find_if(faces.begin(), faces.end(), [&](const Face* face) {
      return face->getScope() == ::ndn::nfd::FACE_SCOPE_LOCAL || m_green.count({route.getPrefix(), face->getId()}) > 0;
    });
    if (!floodsAlways && green != faces.end()) {
      faces = {*green};
    } else if (!floodsAlways && !floodsWithoutGreen && !faces.empty()) {
      faces.resize(1);
    }
    for (Face* face : faces) {
      ++tries.sent[face->getId()];
      send(interest, *face, entry);
    }
    return !faces.empty();
  }

  void onData(const Face& source, nfd::pit::Entry& entry) override {
    if (entry.eraseStrategyInfo<Tries>() > 0) {
      m_green.emplace(lookupFib(entry).getPrefix(), source.getId());
    }
  }

  void onTimeout(nfd::pit::Entry& entry) override {
    if (const Tries* tries = entry.getStrategyInfo<Tries>()) {
      for (const auto& sent : tries->sent) {
        m_green.erase({lookupFib(entry).getPrefix(), sent.first});
      }
    }
  }

  std::set<std::pair<Name, nfd::FaceId>> m_green;
};

const std::string STRATEGIES = "ns3::ndn::fw::";

} // namespace

void addStrategiesOf1_0() {
  const auto add = [](ns3::TypeId type, const char* name, bool StrategySettings::*field) {
    return type.AddAttribute(name, "As in ndnSIM 1.0", ns3::BooleanValue(StrategySettings().*field),
                             ns3::MakeBooleanAccessor(field), ns3::MakeBooleanChecker());
  };
  const auto base = ns3::TypeId("ns3::ndn::ForwardingStrategy").SetParent<ns3::Object>();
  add(base, "CacheUnsolicitedData", &StrategySettings::cachesUnsolicited);
  add(base, "CacheUnsolicitedDataFromApps", &StrategySettings::cachesFromApplications);
  add(base, "DetectRetransmissions", &StrategySettings::detectsRetransmissions);
  const auto nacks = ns3::TypeId((STRATEGIES + "Nacks").c_str()).SetParent(base);
  add(nacks, "EnableNACKs", &StrategySettings::hasNacks);
  for (const char* name : {"BestRoute", "Flooding", "SmartFlooding"}) {
    ns3::TypeId((STRATEGIES + name).c_str()).SetParent(nacks).AddConstructor<StrategySettings>();
  }
  nfd::fw::Strategy::registerType<ColourStrategy>(ColourStrategy::name());
}

void installStrategy(ns3::Node& node, const ns3::ObjectFactory& factory) {
  const std::string type = factory.GetTypeId().GetName();
  const auto settings = ns3::DynamicCast<StrategySettings>(factory.Create());
  if (!settings) {
    fail("`" + type + "` is no forwarding strategy that can be carried over from ndnSIM 1.0");
  }
  auto& forwarder = *node.GetObject<L3Protocol>()->getForwarder();
  forwarder.getStrategyChoice().insert(Name(), ColourStrategy::name());
  auto& strategy = dynamic_cast<ColourStrategy&>(forwarder.getStrategyChoice().findEffectiveStrategy(Name()));
  strategy.floodsAlways = type == STRATEGIES + "Flooding";
  strategy.floodsWithoutGreen = type == STRATEGIES + "SmartFlooding";
  strategy.detectsRetransmissions = settings->detectsRetransmissions;
  if (settings->cachesUnsolicited || settings->cachesFromApplications) {
    const char* admitted = settings->cachesUnsolicited ? "admit-all" : "admit-local";
    forwarder.setUnsolicitedDataPolicy(nfd::fw::UnsolicitedDataPolicy::create(admitted));
  }
  if (settings->hasNacks) {
    approximate("EnableNACKs has no effect, so a lost Interest is noticed only when it times out");
  }
}

} // namespace dialect
} // namespace ndncache
