// The events that an agent passes to Rust. Orders are in orders.cpp.
#include "agent.hpp"

#include "ns3/ndnSIM/NFD/daemon/face/generic-link-service.hpp"
#include "ns3/ndnSIM/model/null-transport.hpp"
#include "ns3/ndnSIM/ndn-cxx/lp/tags.hpp"

#include "policy.hpp"

namespace ndncache {
namespace {

/// A reserved id, so that the scenario's faces keep theirs.
constexpr nfd::FaceId ANSWER_FACE = 200;

Shelf& shelfOf(const ns3::Node& node, nfd::Forwarder& forwarder) {
  Shelf* old = release::oldStore(node);
  return old ? *old : RustPolicy::install(forwarder.getCs());
}

} // namespace

Agent* Agent::s_sender = nullptr;

Agent::Agent(uint32_t index, const Ptr<ns3::Node>& node)
    : m_index(index), m_node(node), m_forwarder(*node->GetObject<L3Protocol>()->getForwarder()),
      m_faces(release::faces(*node->GetObject<L3Protocol>())), m_shelf(shelfOf(*node, m_forwarder)),
      m_strategy(m_forwarder, *this), m_carrier(index) {}

void Agent::start(rs::Simulation& simulation, std::function<void(const Face&)> onNewFace) {
  m_traces = m_node->GetObject<ns3::ndn::CacheScheme>();
  if (std::exchange(m_rust, &simulation)) {
    return carryOut();
  }
  if (simulation.redirects()) {
    m_answers = std::make_shared<Face>(std::make_unique<nfd::face::GenericLinkService>(),
                                       std::make_unique<ns3::ndn::NullTransport>("ndncache://", "ndncache://"));
    m_faces.addReserved(m_answers, ANSWER_FACE);
  }
  for (Face& face : m_faces) {
    watch(face);
  }
  m_faces.afterAdd.connect([this, onNewFace](const Face& face) {
    watch(const_cast<Face&>(face));
    onNewFace(face);
  });
  m_forwarder.beforeSatisfyInterest.connect([this](const nfd::pit::Entry& entry, const Face& face, const Data& data) {
    if (face.getId() != nfd::face::FACEID_CONTENT_STORE && !isManagement(data.getName())) {
      onSatisfy(const_cast<nfd::pit::Entry&>(entry), face, data);
    }
  });
  m_shelf.open(*this);
  for (const auto& entry : m_forwarder.getPit()) {
    if (!isManagement(entry.getName())) {
      adopt(const_cast<nfd::pit::Entry&>(entry));
    }
  }
  carryOut();
}

void Agent::watch(Face& face) {
  if (const auto device = deviceOf(face)) {
    m_carrier.watch(device);
  }
  // The forwarder connected first, so it has finished with the packet by then.
  face.afterReceiveData.connect([this](const Data& data, auto&&...) { onReceived(data); });
}

rs::Arrival Agent::at(const Face& face) const {
  const bool isApp = face.getScope() == ::ndn::nfd::FACE_SCOPE_LOCAL;
  return {m_index, now(), face.getId(), isApp ? rs::Origin::App : rs::Origin::Link};
}

Bytes Agent::headerFrom(const Face& face) const {
  return face.getScope() == ::ndn::nfd::FACE_SCOPE_LOCAL ? Bytes() : m_carrier.received();
}

rs::Packet Agent::describe(const Name& name, size_t size) const {
  const Block& wire = name.wireEncode();
  const uint64_t sequence = !name.empty() && name[-1].isSequenceNumber() ? name[-1].toSequenceNumber() : 0;
  return m_rust->packet(wire.value_size() > 0 ? Bytes(wire.value(), wire.value_size()) : Bytes(), sequence, size);
}

bool Agent::missed(const rs::Packet& packet, const Interest& interest, const Face& ingress, nfd::pit::Entry& entry,
                   bool mayRedirect) {
  auto& waiting = *entry.insertStrategyInfo<Waiting>().first;
  const bool isHeld = m_rust->miss(at(ingress), *waiting.state, packet, headerFrom(ingress), mayRedirect);
  Carrier::attach(interest, m_rust->header());
  if (m_traces) {
    m_traces->miss(interest.getName());
  }
  return isHeld;
}

Waiting& Agent::adopt(nfd::pit::Entry& entry) {
  const auto waiting = entry.insertStrategyInfo<Waiting>();
  if (waiting.second) {
    for (auto record = entry.getInRecords().rbegin(); record != entry.getInRecords().rend(); ++record) {
      m_rust->miss(at(record->getFace()), *waiting.first->state, describe(entry.getName(), 0), {}, false);
    }
  }
  return *waiting.first;
}

void Agent::hit(const Data& data, const Face& ingress) {
  m_satisfied.push_back(rs::new_waiting());
  m_rust->hit(at(ingress), *m_satisfied.back(), describe(data), headerFrom(ingress));
  m_leaving = &data;
  s_sender = this;
  if (m_traces) {
    m_traces->hit(data.getName());
  }
}

void Agent::offered(const rs::Packet& packet, const DataPtr& data) {
  if (m_isStoringCopy) {
    return;
  }
  m_offer = data;
  m_offered = packet;
  // The forwarder stores Data before it looks at who waits for it. Data from no face was put there by the scenario.
  if (!data->getTag<::ndn::lp::IncomingFaceIdTag>()) {
    settle();
  }
}

void Agent::settle() {
  if (const DataPtr data = std::move(m_offer)) {
    const auto tag = data->getTag<::ndn::lp::IncomingFaceIdTag>();
    const Face* face = tag ? m_faces.get(*tag) : nullptr;
    m_rust->stray(face ? at(*face) : rs::Arrival{m_index, now(), 0, rs::Origin::Link}, m_offered, !tag);
    carryOut();
  }
}

void Agent::onSatisfy(nfd::pit::Entry& entry, const Face& ingress, const Data& data) {
  if (!entry.hasInRecords()) {
    return;
  }
  m_satisfied.push_back(std::move(adopt(entry).state));
  entry.eraseStrategyInfo<Waiting>();
  // Of several entries that one packet satisfies, the first decides on a copy.
  const bool isOffered = std::exchange(m_offer, nullptr) != nullptr;
  m_rust->data(at(ingress), *m_satisfied.back(), isOffered ? m_offered : describe(data), headerFrom(ingress),
               isOffered);
  m_leaving = &data;
  s_sender = this;
}

Bytes Agent::headerOf(const Data& data, const Face& egress) {
  Agent* self = s_sender;
  if (self && (&data == self->m_leaving || data.getName() == self->m_leaving->getName())) {
    const auto to = self->at(egress);
    bool hasWaited = false;
    // A link gets one header, and an application gets an answer to each of its requests.
    for (size_t i = 0; i < self->m_satisfied.size() && !(hasWaited && to.origin == rs::Origin::Link); ++i) {
      hasWaited |= self->m_rust->data_out(to, *self->m_satisfied[i]);
    }
    if (hasWaited && to.origin == rs::Origin::Link) {
      return self->m_rust->header();
    }
  }
  return {};
}

void Agent::afterData() {
  if (m_leaving) {
    m_leaving = nullptr;
    s_sender = nullptr;
    m_satisfied.clear();
    carryOut();
  }
  settle();
}

void Agent::onReceived(const Data& data) {
  afterData();
  Carrier::Message message;
  if (m_carrier.open(data, message)) {
    m_rust->message(m_index, now(), message.bytes);
    carryOut(message.copy);
  }
}

void Agent::erased(uint64_t id) {
  m_rust->erased(m_index, now(), id);
  carryOut();
}

void Agent::resized(uint64_t capacity) {
  m_rust->resize(m_index, now(), capacity);
  carryOut();
}

void Agent::linkChanged(uint32_t peer, bool isUp) {
  m_rust->link(m_index, now(), peer, isUp);
  carryOut();
}

} // namespace ndncache
