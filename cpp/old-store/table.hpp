// An ns3::ndn::ContentStore whose decisions are Rust's.
#pragma once

#include "dialect/include/content-store.hpp"
#include "store/store.hpp"

namespace ndncache {

using ns3::ndn::ContentStore;
using OldEntry = ns3::ndn::cs::Entry;

/// The packets of such a store. It matches as the stock stores do: by prefix, and without regard to MustBeFresh.
class OldTable : public Store {
public:
  /// What differs between the kinds of store.
  struct Kind {
    /// The most entries; 0 for no limit.
    std::function<uint32_t()> maxSize;
    /// The stock rule that makes room; empty if a policy of ours does.
    std::string rule;
    /// Whether an entry is dropped when its freshness period ends.
    bool expires = false;
    /// A stock store's own random streams, so that it draws what it would have drawn. Each may be null.
    Ptr<ns3::UniformRandomVariable> order;
    Ptr<ns3::UniformRandomVariable> admission;
    std::function<double()> probability;
    ns3::TracedCallback<Ptr<const OldEntry>>* didAdd = nullptr;
    ns3::TracedCallback<Ptr<const OldEntry>, ns3::Time>* willRemove = nullptr;
  };

  rs::CsConfig config() const override;
  std::string policy() const override { return m_kind.rule; }
  Policy policyKind() const override { return m_rule ? Policy::Stock : Policy::Named; }
  std::vector<Packet> list() const override;
  void put(const DataPtr& data) override { add(data); }
  void touch(Handle handle) override;
  bool erase(Handle handle) override;

protected:
  /// Call it once `m_kind` is filled in.
  void open(ContentStore& store);
  std::shared_ptr<Data> lookUp(const std::shared_ptr<const Interest>& interest);
  bool add(const DataPtr& data);
  /// Takes in a change of the limit.
  void followLimit();

  struct Held;
  using Table = std::map<Name, Held>;
  using Expiries = std::multimap<ns3::Time, Handle>;
  struct Held {
    DataPtr data;
    ns3::Time added;
    uint64_t turn;
    bool expires;
    Expiries::iterator expiry;
  };

  /// Entries are made as they are handed out. They point to the store, which could never be freed if it kept them.
  Ptr<OldEntry> entryAt(Table::const_iterator it) const;

  Kind m_kind;
  Table m_table;

private:
  bool ignores(const Name& name) const;
  void admit(const DataPtr& data);
  void trim();
  void remove(Handle handle, rs::Exit exit);
  void scheduleExpiry();
  void expire();

  ContentStore* m_store = nullptr;
  std::unique_ptr<rust::Box<rs::StockRule>> m_rule;
  uint64_t m_capacity = 0;
  uint64_t m_turns = 0;
  Expiries m_expiries;
  ns3::Time m_nextExpiry;
  ns3::EventId m_expiry;
};

/// Gives a class of ContentStore the functions of an OldTable in place of its own.
template <typename Base>
class WithOldTable : public Base, public OldTable {
public:
  std::shared_ptr<Data> Lookup(std::shared_ptr<const Interest> interest) override { return lookUp(interest); }
  bool Add(DataPtr data) override { return add(data); }
  uint32_t GetSize() const override { return m_table.size(); }
  Ptr<OldEntry> Begin() override { return entryAt(m_table.begin()); }
  Ptr<OldEntry> End() override { return nullptr; }

  Ptr<OldEntry> Next(Ptr<OldEntry> from) override {
    return from ? entryAt(m_table.upper_bound(from->GetName())) : End();
  }

  void Print(std::ostream& os) const override {
    for (const auto& packet : list()) {
      os << packet.data->getName() << std::endl;
    }
  }
};

} // namespace ndncache
