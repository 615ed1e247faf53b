// What scenarios do to their stores.
#pragma once

#include <deque>

#include "ns3/ndnSIM/NFD/daemon/fw/unsolicited-data-policy.hpp"
#include "ns3/ndnSIM/NFD/daemon/table/cs-policy.hpp"

#include "faces.hpp"

#ifdef HAS_OLD_STORES
#include "ns3/ndnSIM/model/cs/ndn-content-store.hpp"
#endif

namespace mixture {

using CsEntry = nfd::cs::Table::const_iterator;

/// Evicts the packet that was used last, other than the newcomer.
class MostRecentlyUsed : public nfd::cs::Policy {
public:
  MostRecentlyUsed() : Policy("mru") {}

  int64_t victims = 0;

private:
  void doAfterInsert(CsEntry entry) override {
    evictEntries();
    m_order.push_back(entry);
    evictEntries();
  }
  void doAfterRefresh(CsEntry) override {}
  void doBeforeErase(CsEntry entry) override { m_order.erase(std::find(m_order.begin(), m_order.end(), entry)); }
  void doBeforeUse(CsEntry entry) override {
    doBeforeErase(entry);
    m_order.push_back(entry);
  }
  void evictEntries() override {
    while (getCs()->size() > getLimit() && !m_order.empty()) {
      const CsEntry victim = m_order.back();
      m_order.pop_back();
      ++victims;
      emitSignal(beforeEvict, victim);
    }
  }

  std::deque<CsEntry> m_order;
};

static MostRecentlyUsed* g_ownPolicy = nullptr;

inline nfd::Cs& cs(uint32_t id) {
  return forwarder(id).getCs();
}

inline void setPolicy(uint32_t id, std::unique_ptr<nfd::cs::Policy> policy) {
  cs(id).erase("/", 100000, [](size_t) {});
  cs(id).setPolicy(std::move(policy));
}

inline void setOwnPolicy() {
  auto policy = std::make_unique<MostRecentlyUsed>();
  g_ownPolicy = policy.get();
  setPolicy(3, std::move(policy));
}

// These work on either kind of store.

#ifdef HAS_OLD_STORES
inline Ptr<ndn::ContentStore> oldStore(uint32_t id) {
  return node(id)->GetObject<ndn::ContentStore>();
}

inline void onAdded(Ptr<const ndn::cs::Entry>) {
  ++g_counts["added"];
}

inline void onRemoved(Ptr<const ndn::cs::Entry>, Time age) {
  ++g_counts["removed"];
  g_counts["ages"] += age.GetNanoSeconds();
}
#endif

inline std::vector<std::shared_ptr<const ndn::Data>> packets(uint32_t id) {
  std::vector<std::shared_ptr<const ndn::Data>> all;
#ifdef HAS_OLD_STORES
  if (const auto store = oldStore(id)) {
    for (auto entry = store->Begin(); entry != store->End(); entry = store->Next(entry)) {
      all.push_back(entry->GetData());
    }
    std::sort(all.begin(), all.end(), [](auto a, auto b) { return a->getName() < b->getName(); });
    return all;
  }
#endif
  for (const auto& entry : cs(id)) {
    all.push_back(entry.getData().shared_from_this());
  }
  return all;
}

inline void insert(uint32_t id, const std::shared_ptr<const ndn::Data>& data) {
#ifdef HAS_OLD_STORES
  if (const auto store = oldStore(id)) {
    store->Add(data);
    return;
  }
#endif
  cs(id).insert(*data);
}

inline int64_t contents(uint32_t id) {
  const auto all = packets(id);
  return std::count_if(all.begin(), all.end(), [](auto data) { return ndn::Name("/a").isPrefixOf(data->getName()); });
}

inline void watchLimits() {
  for (uint32_t id = 0; id < NODES; ++id) {
    g_counts["over-limit"] += packets(id).size() > (g_set.oldStore.empty() ? cs(id).getLimit() : g_set.size);
  }
  at(0.05, watchLimits);
}

inline void countContents() {
  for (uint32_t id = 0; id < NODES; ++id) {
    g_counts["holds-" + std::to_string(id)] = contents(id);
  }
  if (g_ownPolicy) {
    NS_ABORT_UNLESS(cs(3).getPolicy() == g_ownPolicy && g_ownPolicy->getName() == "mru");
    g_counts["victims"] = g_ownPolicy->victims;
  }
}

inline void chooseStores(ndn::StackHelper& stack) {
  stack.setCsSize(g_set.size);
  stack.setPolicy(with("priority-fifo") ? "nfd::cs::priority_fifo" : "nfd::cs::lru");
#ifdef HAS_OLD_STORES
  if (!g_set.oldStore.empty()) {
    const bool isByChance = g_set.oldStore.find("Probability") == 0;
    stack.SetOldContentStore("ns3::ndn::cs::" + g_set.oldStore, "MaxSize", std::to_string(g_set.size),
                             isByChance ? "CacheProbability" : "", "0.6");
  }
#endif
}

inline void changeOldStores() {
#ifdef HAS_OLD_STORES
  const std::string path = "/NodeList/*/$ns3::ndn::cs::" + g_set.oldStore;
  Config::ConnectWithoutContext(path + "/DidAddEntry", MakeCallback(&onAdded));
  Config::ConnectWithoutContext(path + "/WillRemoveEntry", MakeCallback(&onRemoved));
  if (g_set.oldStore.find("Probability") == 0) {
    at(3.05, [path] { Config::Set(path + "/CacheProbability", DoubleValue(0.2)); });
  }
#endif
}

inline void changeNfdStores() {
  cs(2).getPolicy()->beforeEvict.connect([](CsEntry) { ++g_counts["signals"]; });
  if (with("own-policy")) {
    setOwnPolicy();
  } else if (with("later-own-policy")) {
    at(2.05, setOwnPolicy);
  }
  if (with("later-policy")) {
    at(2.55, [] { setPolicy(1, nfd::cs::Policy::create("priority_fifo")); });
  }
  for (const uint32_t id : {0, 4, 5}) {
    cs(id).setLimit(with("tiny-ends") ? 1 : cs(id).getLimit());
  }
  cs(1).setLimit(with("limit-zero") ? 0 : cs(1).getLimit());
  cs(1).enableAdmit(!with("no-admit"));
  cs(1).enableServe(!with("no-serve"));
  if (with("pause")) {
    at(1.45, [] { cs(2).enableServe(false); });
    at(2.75, [] { cs(2).enableServe(true); });
  }
  if (with("resize")) {
    at(1.85, [] { cs(3).setLimit(3); });
    at(3.15, [] { cs(3).setLimit(15); });
  }
  if (with("erase")) {
    at(2.35, [] { cs(3).erase("/a", 4, [](size_t) {}); });
  }
}

/// A content as the producer names it.
inline std::shared_ptr<ndn::Data> placed(uint32_t number) {
  return makeData(with("versioned") || with("both-names") ? content(number).appendVersion(1) : content(number));
}

inline void changeStores() {
  g_set.oldStore.empty() ? changeNfdStores() : changeOldStores();
  for (uint32_t number = 8; number > 0 && with("preload"); --number) {
    insert(2, placed(number));
  }
  if (with("freeze")) {
    cs(2).enableAdmit(false);
  }
  // Node 3 is given what node 1 holds, tags and all.
  for (double time = 0.9; time < g_set.seconds && with("copy"); ++time) {
    at(time, [] {
      for (const auto& data : packets(1)) {
        insert(3, std::make_shared<ndn::Data>(*data));
      }
    });
  }
  // Node 3 sends node 2 packets that nobody asked for.
  if (with("push")) {
    forwarder(2).setUnsolicitedDataPolicy(std::make_unique<nfd::fw::AdmitAllUnsolicitedDataPolicy>());
    for (const double time : {0.02, 2.6}) {
      at(time, [] {
        for (uint32_t number = 101; number <= 103; ++number) {
          sendOn(*upstreamFace(3), *placed(number), 0);
        }
      });
    }
    at(0.09, [] { g_counts["pushed"] = contents(2); });
  }
  at(0.01, watchLimits);
}

} // namespace mixture
