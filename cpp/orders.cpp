// The orders that an agent carries out for Rust.
#include "ns3/ndnSIM/ndn-cxx/lp/packet.hpp"

#include "agent.hpp"

namespace ndncache {

void Agent::carryOut(const DataPtr& inHand) {
  for (const auto& order : m_rust->orders(m_index)) {
    carryOut(order, inHand);
  }
}

void Agent::carryOut(const rs::Order& order, const DataPtr& inHand) {
  const bool isInHand = inHand && describe(*inHand).id == order.id;
  switch (order.verb) {
  case rs::Verb::Store:
    if (isInHand) {
      m_isStoringCopy = true;
      m_shelf.put(inHand);
      m_isStoringCopy = false;
    }
    if (isInHand && !m_shelf.find(order.id)) {
      // The store has been told to admit nothing.
      return erased(order.id);
    }
    m_shelf.stored(order.id);
    if (const auto data = m_traces ? m_shelf.find(order.id) : nullptr) {
      m_traces->insert(data->getName());
    }
    break;
  case rs::Verb::Evict:
    if (const auto data = m_traces ? m_shelf.find(order.id) : nullptr) {
      m_traces->evict(data->getName());
    }
    m_shelf.erase(order.id);
    break;
  case rs::Verb::Refuse:
    m_shelf.erase(order.id);
    break;
  case rs::Verb::Send:
  case rs::Verb::SendWithCopy: {
    const DataPtr copy = order.verb == rs::Verb::Send ? nullptr : isInHand ? inHand : m_shelf.find(order.id);
    const auto neighbour = m_neighbours.find(order.value);
    Face* face = neighbour == m_neighbours.end() ? nullptr : m_faces.get(neighbour->second);
    if (face && (copy || order.verb == rs::Verb::Send)) {
      Carrier::send(*face, order.value, {bytesOf(order.bytes), copy});
    }
    break;
  }
  case rs::Verb::Timer:
    ns3::Simulator::ScheduleWithContext(m_node->GetId(), ns3::NanoSeconds(order.value), &Agent::onTimer, this,
                                        order.bytes);
    break;
  case rs::Verb::Answer:
    if (isInHand) {
      answer(order, *inHand);
    }
    m_strategy.release(order.id);
    break;
  case rs::Verb::Release:
    m_strategy.release(order.id);
    break;
  }
}

void Agent::answer(const rs::Order& order, const Data& data) {
  ::ndn::lp::Packet packet(data.wireEncode());
  // The link service counts the last hop itself.
  packet.add<::ndn::lp::HopCountTagField>(order.value - 1);
  m_carrier.setReceived(bytesOf(order.bytes));
  release::receive(*m_answers, packet.wireEncode());
}

void Agent::onTimer(rust::Vec<uint8_t> timer) {
  m_rust->timer(m_index, now(), bytesOf(timer));
  carryOut();
}

} // namespace ndncache
