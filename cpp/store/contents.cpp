#include "store/contents.hpp"

#include "base/interpose.hpp"

namespace ndncache {

rs::Packet describe(const rs::Simulation& rust, const Name& name, size_t size) {
  const auto number =
      std::find_if(name.rbegin(), name.rend(), [](const auto& part) { return part.isSequenceNumber(); });
  const uint64_t sequence = number == name.rend() ? 0 : number->toSequenceNumber();
  const uint64_t segment = !name.empty() && name[-1].isSegment() ? name[-1].toSegment() : 0;
  return rust.packet(bytesOf(name), sequence, segment, size);
}

rs::Packet describe(const rs::Simulation& rust, const Data& data) {
  return describe(rust, data.getName(), data.getContent().value_size());
}

Contents::Contents(Owner& owner, uint32_t node, std::shared_ptr<Store> store, std::string policy)
    : m_owner(owner), m_node(node), m_store(std::move(store)),
      m_namedPolicy(policy.empty() && m_store->policyKind() == Store::Policy::Named ? m_store->policy() : policy) {}

Contents::~Contents() {
  m_store->setListener(nullptr);
}

rs::Site Contents::site(const std::string& name, bool isRemote) const {
  const bool isNamed = !m_namedPolicy.empty();
  return {rust::String::lossy(name), m_store->room(), rust::String::lossy(isNamed ? m_namedPolicy : m_store->policy()),
          isNamed, isRemote};
}

void Contents::start(rs::Simulation& rust) {
  m_rust = &rust;
  m_room = m_store->room();
  m_store->setListener(this);
  warn();
  for (const auto& packet : m_store->list()) {
    adopt(packet);
  }
}

void Contents::adopt(const Store::Packet& packet) {
  if (offered(packet)) {
    stored(packet.handle);
  } else {
    erase(packet.handle);
  }
}

void Contents::warn() {
  for (const auto& warning : m_store->takeWarnings()) {
    m_rust->warn(warning);
  }
  if (m_rust->evicts() && m_namedPolicy.empty() && m_store->policyKind() == Store::Policy::Own) {
    m_rust->warn("this scheme may evict by its own rule, and then the scenario's policy `" + m_store->policy() +
                 "` chooses only the victims that are left to choose");
  }
}

void Contents::refresh() {
  const rs::Room room = m_store->room();
  if (room != m_room) {
    m_room = room;
    m_rust->resize(m_node, now(), room);
    m_owner.carryOut();
    m_owner.changed();
  }
}

void Contents::changed(bool hasNewPolicy) {
  warn();
  refresh();
  if (hasNewPolicy) {
    m_owner.changed();
  }
}

bool Contents::offered(const Store::Packet& packet) {
  // A policy of ours knows only contents, so it could never evict a management reply.
  if (isManagement(packet.data->getName())) {
    return m_namedPolicy.empty();
  }
  const Scoped<const Store::Packet*> offer(m_offer, m_held.count(packet.handle) > 0 ? nullptr : &packet);
  if (const uint64_t* id = std::exchange(m_copy, nullptr)) {
    keep(*id, nullptr);
  } else {
    if (!m_owner.decide(packet)) {
      const auto content = describe(*m_rust, *packet.data);
      claim(packet.handle, content.id);
      m_rust->inserted(m_node, now(), content);
    }
    m_owner.carryOut();
  }
  return m_held.count(packet.handle) > 0;
}

void Contents::keep(uint64_t id, const DataPtr& copy) {
  if (m_offer) {
    m_held[m_offer->handle] = {id, m_offer->data};
    m_handles[id] = m_offer->handle;
  } else if (copy) {
    const Scoped<const uint64_t*> placing(m_copy, &id);
    m_store->put(copy);
    if (m_handles.count(id) == 0) {
      m_rust->left(m_node, now(), id, rs::Exit::Refused);
    }
  }
}

void Contents::stored(Store::Handle handle) {
  if (m_traces && m_held.count(handle) > 0) {
    m_traces->insert(m_held.at(handle).data->getName());
  }
}

void Contents::evict(uint64_t id) {
  if (m_handles.count(id) > 0) {
    const Store::Handle handle = m_handles.at(id);
    const bool isOnOffer = m_offer && m_offer->handle == handle;
    forget(handle, !isOnOffer);
    if (!isOnOffer) {
      erase(handle);
    }
  }
}

void Contents::erase(Store::Handle handle) {
  if (!m_store->erase(handle) && !isOff()) {
    fail("the store `" + m_store->policy() +
         "` is the scenario's own or patched, and has no means to drop a packet, which this scheme or policy needs; "
         "use a scheme that only places copies, or the store ns3::ndn::cs::Rust");
  }
}

void Contents::left(Store::Handle handle, rs::Exit exit) {
  const auto it = m_held.find(handle);
  if (it != m_held.end()) {
    m_rust->left(m_node, now(), it->second.id, exit);
    forget(handle, exit != rs::Exit::Refused);
  }
}

void Contents::forget(Store::Handle handle, bool isTraced) {
  const Held held = std::move(m_held.at(handle));
  m_held.erase(handle);
  m_handles.erase(held.id);
  if (m_traces && isTraced) {
    m_traces->evict(held.data->getName());
  }
}

DataPtr Contents::use(uint64_t id) {
  const auto it = m_handles.find(id);
  if (it == m_handles.end()) {
    return nullptr;
  }
  const DataPtr data = m_held.at(it->second).data;
  m_store->touch(it->second);
  return data;
}

void Contents::claim(Store::Handle handle, uint64_t id) {
  const auto holder = m_handles.find(id);
  if (holder != m_handles.end() && holder->second == handle) {
    return;
  }
  if (holder != m_handles.end()) {
    // Ids are hashes, so any scattered number is a free one. A message may take it to another node.
    rename(holder->second, id + (++m_renamed << 24 | m_node) * 0x9e3779b97f4a7c15);
  }
  if (m_held.count(handle) > 0) {
    rename(handle, id);
  }
}

void Contents::claimFound(const Data& data, uint64_t id) {
  const auto found = m_held.find(std::exchange(m_found, nullptr));
  if (found != m_held.end() && found->second.id != id && found->second.data->getName() == data.getName()) {
    claim(found->first, id);
  }
}

void Contents::rename(Store::Handle handle, uint64_t id) {
  const uint64_t old = std::exchange(m_held.at(handle).id, id);
  m_handles.erase(old);
  m_handles[id] = handle;
  m_rust->rename(m_node, old, id);
}

void Contents::audit() {
  warn();
  const auto packets = m_store->list();
  const auto record = m_rust->held(m_node);
  const auto isKnown = [this](uint64_t id) { return m_handles.count(id) > 0; };
  const bool isRecorded = record.size() == m_handles.size() && std::all_of(record.begin(), record.end(), isKnown);
  auto gone = m_held;
  std::vector<Store::Packet> unknown;
  for (const auto& packet : packets) {
    if (gone.erase(packet.handle) == 0 && !isManagement(packet.data->getName())) {
      unknown.push_back(packet);
    }
  }
  if (!isRecorded || (m_store->tellsAll() && !(gone.empty() && unknown.empty()))) {
    m_rust->warn("a store ended with other packets than ndncache saw it take, as when a patched ndnSIM goes past the "
                 "store's policy. No scheme decided on those, and insertions and evictions leave them out");
  }
  if (m_store->tellsAll() && packets.size() > m_store->room().capacity) {
    m_rust->warn("a store with the policy `" + m_store->policy() + "` ended with more packets than its limit");
  }
  for (const auto& held : gone) {
    left(held.first, rs::Exit::Evicted);
  }
  for (const auto& packet : unknown) {
    offered(packet);
  }
}

} // namespace ndncache
