// The strategy `ncc`, which NFD dropped after ndnSIM 2.8.
//
// An Interest goes first to the face that last answered under its prefix. If the Data takes longer than predicted, it
// goes to the one before that, and then to the other next hops, at random intervals.
#include <random>

#include "dialect/dialect.hpp"
#include "release/release.hpp"

namespace ndncache {
namespace dialect {
namespace {

using Micros = ::ndn::time::microseconds;

class NccStrategy final : public release::PlainStrategy {
public:
  NccStrategy(nfd::Forwarder& forwarder, const Name& name) : PlainStrategy(forwarder, name) {
    approximate("the strategy `ncc` is a reconstruction, which never forgets what it has measured");
  }

private:
  struct Measured {
    nfd::FaceId best = 0;
    nfd::FaceId previous = 0;
    int64_t prediction = 8192;
  };

  struct Search final : nfd::fw::StrategyInfo {
    static constexpr int getTypeId() { return 0x6e636332; }
    release::Timer next;
    release::Timer overdue;
    int64_t longestPause = 1;
  };

  Measured& measured(const nfd::pit::Entry& entry) { return m_measured[entry.getName().getPrefix(-1)]; }

  /// Sends to a next hop that has not been tried: `wanted`, or the cheapest if that is 0. Returns whether it could.
  bool tryFace(const PitEntry& entry, nfd::FaceId wanted) {
    for (const auto& hop : lookupFib(*entry).getNextHops()) {
      Face& face = hop.getFace();
      const auto asker = std::find_if(entry->in_begin(), entry->in_end(),
                                      [&](const auto& record) { return &record.getFace() != &face; });
      const auto tried = entry->getOutRecord(face);
      const bool isFree = tried == entry->out_end() || tried->getExpiry() < ::ndn::time::steady_clock::now();
      if ((wanted == 0 || wanted == face.getId()) && isFree && asker != entry->in_end()) {
        send(asker->getInterest(), face, entry);
        return true;
      }
    }
    return false;
  }

  void onInterest(const Face&, const Interest&, const PitEntry& entry) override {
    const auto isPending = [](const auto& record) { return record.getExpiry() >= ::ndn::time::steady_clock::now(); };
    if (entry->getStrategyInfo<Search>() && std::any_of(entry->out_begin(), entry->out_end(), isPending)) {
      return;
    }
    Search& search = *entry->insertStrategyInfo<Search>().first;
    Measured& known = measured(*entry);
    const bool hasBest = known.best != 0 && tryFace(entry, known.best);
    if (!hasBest && !tryFace(entry, 0)) {
      return rejectPendingInterest(entry);
    }
    if (hasBest) {
      search.overdue = release::schedule(Micros(known.prediction), [&known] {
        known.prediction = std::min<int64_t>(known.prediction + known.prediction / 8, 160000);
      });
    }
    const int64_t others = std::max<int64_t>(lookupFib(*entry).getNextHops().size() - hasBest, 1);
    search.longestPause = std::max<int64_t>((hasBest ? known.prediction : 150000) / others, 1);
    widenAfter(hasBest ? known.prediction : 4000, entry);
  }

  void widenAfter(int64_t pause, const PitEntry& entry) {
    // The timer ends with the entry.
    const auto widen = [this, held = std::weak_ptr<nfd::pit::Entry>(entry)] {
      const PitEntry entry = held.lock();
      if (measured(*entry).previous != 0) {
        tryFace(entry, measured(*entry).previous);
      }
      if (tryFace(entry, 0)) {
        widenAfter(m_random() % entry->getStrategyInfo<Search>()->longestPause, entry);
      }
    };
    entry->getStrategyInfo<Search>()->next = release::schedule(Micros(pause), widen);
  }

  void onData(const Face& source, nfd::pit::Entry& entry) override {
    if (entry.eraseStrategyInfo<Search>() == 0) {
      return;
    }
    Measured& known = measured(entry);
    if (known.best == source.getId()) {
      known.prediction = std::max<int64_t>(known.prediction - known.prediction / 128, 127);
    } else {
      known.previous = std::exchange(known.best, source.getId());
    }
  }

  std::map<Name, Measured> m_measured;
  std::minstd_rand m_random{static_cast<uint32_t>(ns3::RngSeedManager::GetRun())};
};

} // namespace

void addDroppedStrategies() {
  const Name ncc("/localhost/nfd/strategy/ncc");
  if (hasDialect() && !nfd::fw::Strategy::canCreate(ncc)) {
    nfd::fw::Strategy::registerType<NccStrategy>(Name(ncc).appendVersion(1));
  }
}

} // namespace dialect
} // namespace ndncache
