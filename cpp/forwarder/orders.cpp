// What a router does at Rust's orders, and the messages and timers that come of it.
#include "ns3/ndnSIM/ndn-cxx/lp/packet.hpp"

#include "forwarder/router.hpp"

namespace ndncache {

void Router::carryOut(const DataPtr& inHand) {
  for (const auto& order : m_rust->orders(m_index)) {
    carryOut(order, inHand);
  }
  // Messages follow the packet that caused them.
  if (!arrival()) {
    m_messenger.flush();
  }
}

void Router::carryOut(const rs::Order& order, const DataPtr& inHand) {
  switch (order.verb) {
  case rs::Verb::Store:
    return m_contents.keep(order.id, inHand);
  case rs::Verb::Evict:
    return m_contents.evict(order.id);
  case rs::Verb::Use:
    return void(m_contents.use(order.id));
  case rs::Verb::Send:
  case rs::Verb::SendWithCopy:
  case rs::Verb::SendWithInterest:
    return post(order, inHand);
  case rs::Verb::Produce:
    return inHand ? askProducer(order, *inHand) : void();
  case rs::Verb::Timer:
    return ns3::Simulator::ScheduleWithContext(m_node->GetId(), ns3::NanoSeconds(order.value), &Router::onTimer, this,
                                               order.bytes);
  case rs::Verb::Answer:
    if (inHand) {
      answer(order, *inHand);
    }
    return m_strategy.release(order.id);
  case rs::Verb::Release:
    return m_strategy.release(order.id);
  }
}

DataPtr Router::enclosure(const rs::Order& order, const DataPtr& inHand) {
  if (order.verb == rs::Verb::SendWithInterest) {
    return m_cause && m_cause->interest ? wrap(*m_cause->interest) : inHand;
  }
  // A detour's Data may have a longer name than its id says. What has no name is a wrapped Interest.
  if (inHand && (order.is_traffic ? !inHand->getName().empty() : describe(*m_rust, *inHand).id == order.id)) {
    return inHand;
  }
  if (const DataPtr stored = m_contents.use(order.id)) {
    return stored;
  }
  const bool hasArrived = m_cause && m_cause->data && describe(*m_rust, *m_cause->data).id == order.id;
  return hasArrived ? std::make_shared<Data>(*m_cause->data) : nullptr;
}

void Router::post(const rs::Order& order, const DataPtr& inHand) {
  const bool isBare = order.verb == rs::Verb::Send;
  const Message message{copyOf(bytesOf(order.bytes)), isBare ? nullptr : enclosure(order, inHand), order.is_traffic};
  const auto neighbour = m_neighbours.find(order.value);
  if (neighbour != m_neighbours.end() && neighbour->second->face && (message.copy || isBare)) {
    m_messenger.post(*neighbour->second, order.value, message);
  }
}

void Router::receiveMessage(const FaceInfo& ingress, const Data& segment) {
  Message message;
  if (m_messenger.receive(ingress, segment, message)) {
    m_contents.refresh();
    m_rust->message(m_index, now(), bytesOf(message.bytes));
    carryOut(message.copy);
  }
}

void Router::answer(const rs::Order& order, const Data& data) {
  ::ndn::lp::Packet packet(data.wireEncode());
  // The link service counts the last hop itself.
  packet.add<::ndn::lp::HopCountTagField>(order.value - 1);
  m_answerHeader = copyOf(bytesOf(order.bytes));
  release::receive(*m_answers, packet.wireEncode());
}

void Router::onTimer(rust::Vec<uint8_t> timer) {
  m_contents.refresh();
  m_rust->timer(m_index, now(), bytesOf(timer));
  carryOut();
}

} // namespace ndncache
