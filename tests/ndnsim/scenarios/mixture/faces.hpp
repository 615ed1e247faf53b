// Links, transports, routes and failures.
#pragma once

#include "ns3/internet-module.h"
#include "ns3/ndnSIM/NFD/daemon/face/generic-link-service.hpp"
#include "ns3/ndnSIM/helper/ndn-link-control-helper.hpp"
#include "ns3/ndnSIM/model/ndn-block-header.hpp"

#include "settings.hpp"

namespace mixture {

inline uint32_t parent(uint32_t id) {
  return std::min(id - 1, 3u);
}

/// Each node's link towards the producer: the device of the parent, and then its own.
static NetDeviceContainer g_links[NODES];
static nfd::FaceId g_upstream[NODES];

inline nfd::FaceId upstream(uint32_t id) {
  return g_upstream[id];
}

inline bool hasOwnFaces() {
  return with("own-transport") || with("tunnel") || with("no-tags") || with("deferred");
}

/// A transport of the scenario's own class. It does not say what it sends by.
class OwnTransport : public nfd::face::Transport {
public:
  OwnTransport() {
    setLocalUri(::ndn::FaceUri("own://"));
    setRemoteUri(::ndn::FaceUri("own://"));
    setScope(::ndn::nfd::FACE_SCOPE_NON_LOCAL);
    setPersistency(::ndn::nfd::FACE_PERSISTENCY_PERSISTENT);
    setLinkType(::ndn::nfd::LINK_TYPE_POINT_TO_POINT);
    setMtu(1400);
  }

  void onFrame(Ptr<NetDevice>, Ptr<const ns3::Packet> packet, uint16_t, const Address&, const Address&,
               NetDevice::PacketType) {
    take(packet->Copy());
  }

  void onDatagram(Ptr<Socket> socket) { take(socket->Recv()); }

  void take(Ptr<ns3::Packet> packet) {
    ndn::BlockHeader header;
    packet->RemoveHeader(header);
#ifdef HAS_OLD_STORES
    receive(Packet(std::move(header.getBlock())));
#else
    receive(header.getBlock());
#endif
  }

  std::function<void(Ptr<ns3::Packet>)> transmit;

private:
  void doClose() override {
    setState(nfd::face::TransportState::CLOSED);
  }

  /// As a transport with a queue of its own, which keeps only the bytes.
  void sendLater(Ptr<ns3::Packet> packet) {
    packet->RemoveAllPacketTags();
    transmit(packet);
  }

  template <typename Wire>
  void wrap(const Wire& wire) {
    const auto packet = Create<ns3::Packet>();
    packet->AddHeader(ndn::BlockHeader(wire));
    if (with("no-tags")) {
      packet->RemoveAllPacketTags();
    }
    if (with("deferred")) {
      Simulator::ScheduleNow(&OwnTransport::sendLater, this, packet->Copy());
    } else {
      transmit(packet);
    }
  }

  // Each release has one of these.
#ifdef HAS_OLD_STORES
  void doSend(Packet&& packet) override {
    wrap(packet);
  }
#else
  void doSend(const ::ndn::Block& block) {
    wrap(block);
  }
  void doSend(const ::ndn::Block& block, const nfd::EndpointId&) {
    wrap(block);
  }
#endif
};

inline std::shared_ptr<ndn::Face> ownFace(Ptr<Node> owner, Ptr<ndn::L3Protocol> stack, Ptr<NetDevice> device) {
  auto transport = std::make_unique<OwnTransport>();
  if (with("tunnel")) {
    const auto addressOf = [](Ptr<NetDevice> end) {
      const auto ip = end->GetNode()->GetObject<Ipv4>();
      return InetSocketAddress(ip->GetAddress(ip->GetInterfaceForDevice(end), 0).GetLocal(), 6363);
    };
    const auto channel = device->GetChannel();
    const auto socket = Socket::CreateSocket(owner, UdpSocketFactory::GetTypeId());
    socket->Bind(addressOf(device));
    socket->Connect(addressOf(channel->GetDevice(channel->GetDevice(0) == device)));
    socket->SetRecvCallback(MakeCallback(&OwnTransport::onDatagram, transport.get()));
    transport->transmit = [socket](Ptr<Packet> packet) { socket->Send(packet); };
  } else {
    const uint16_t type = ndn::L3Protocol::ETHERNET_FRAME_TYPE;
    owner->RegisterProtocolHandler(MakeCallback(&OwnTransport::onFrame, transport.get()), type, device, true);
    transport->transmit = [=](Ptr<Packet> packet) { device->Send(packet, device->GetBroadcast(), type); };
  }
  nfd::face::GenericLinkService::Options options;
  options.allowFragmentation = options.allowReassembly = with("big-data");
  const auto face =
      std::make_shared<ndn::Face>(std::make_unique<nfd::face::GenericLinkService>(options), std::move(transport));
  stack->addFace(face);
  if (owner->GetId() > 0 && device == g_links[owner->GetId()].Get(1)) {
    g_upstream[owner->GetId()] = face->getId();
  }
  return face;
}

inline void onDrop(Ptr<const Packet>) {
  ++g_counts["drops"];
}

inline void buildLinks(ndn::StackHelper& stack) {
  NodeContainer nodes;
  nodes.Create(NODES);
  PointToPointHelper wire;
  wire.SetDeviceAttribute("DataRate", StringValue(with("slow-links") ? "100kbps" : "100Mbps"));
  wire.SetDeviceAttribute("Mtu", UintegerValue(g_set.mtu));
  wire.SetChannelAttribute("Delay", StringValue("2ms"));
  wire.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", StringValue(with("slow-links") ? "3p" : g_set.queue));
  SimpleNetDeviceHelper simple;
  simple.SetChannelAttribute("Delay", StringValue("2ms"));
  for (uint32_t id = 1; id < NODES; ++id) {
    const NodeContainer ends(node(parent(id)), node(id));
    g_links[id] = with("simple-device") && id == 4 ? simple.Install(ends) : wire.Install(ends);
  }
  Config::ConnectWithoutContext("/NodeList/*/DeviceList/*/$ns3::PointToPointNetDevice/MacTxDrop",
                                MakeCallback(&onDrop));
  if (with("ip") || with("tunnel")) {
    InternetStackHelper().Install(nodes);
  }
  Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
  for (uint32_t id = 1; id < NODES && with("tunnel"); ++id, addresses.NewNetwork()) {
    addresses.Assign(g_links[id]);
  }
  if (hasOwnFaces()) {
    stack.UpdateFaceCreateCallback(PointToPointNetDevice::GetTypeId(), MakeCallback(&ownFace));
  }
  if (with("lossy")) {
    const auto loss = CreateObject<RateErrorModel>();
    loss->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    loss->SetRate(0.05);
    g_links[3].Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
  }
}

inline std::shared_ptr<ndn::Face> upstreamFace(uint32_t id) {
  const auto stack = node(id)->GetObject<ndn::L3Protocol>();
  if (const auto face = stack->getFaceByNetDevice(g_links[id].Get(1))) {
    g_upstream[id] = face->getId();
  }
  return stack->getFaceById(g_upstream[id]);
}

inline void addRoute(uint32_t id) {
  ndn::FibHelper::AddRoute(node(id), "/a", upstreamFace(id), 1);
}

/// Fails or mends the producer's link. ndnSIM's helper knows only its own transport.
inline void setLink(bool isUp) {
  if (!hasOwnFaces()) {
    return (isUp ? ndn::LinkControlHelper::UpLink : ndn::LinkControlHelper::FailLink)(node(0), node(1));
  }
  const auto loss = CreateObject<RateErrorModel>();
  loss->SetRate(isUp ? 0 : 1);
  g_links[1].Get(0)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
}

inline void buildRoutes(ndn::StackHelper& stack) {
  for (uint32_t id = 1; id < NODES; ++id) {
    addRoute(id);
  }
  if (with("outage") || with("lasting-outage")) {
    at(1.2, [] { setLink(false); });
  }
  if (with("outage")) {
    at(3.9, [] { setLink(true); });
  }
  if (with("route-gap") || with("route-lost")) {
    at(2.2, [] { ndn::FibHelper::RemoveRoute(node(2), "/a", upstreamFace(2)); });
  }
  if (with("route-gap")) {
    at(2.9, [] { addRoute(2); });
  }
  if (with("new-face")) {
    // A transport listens to its device for good, so the closed face is kept.
    at(3.3, [] { (new std::shared_ptr<ndn::Face>(upstreamFace(3)))->get()->close(); });
    at(3.4, [&stack] {
      stack.Update(node(3));
      addRoute(3);
    });
  }
}

} // namespace mixture
