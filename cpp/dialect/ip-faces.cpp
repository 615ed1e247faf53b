// ndnSIM 1.0's faces over IP.
#include "ns3/ndnSIM/NFD/daemon/face/generic-link-service.hpp"
#include "ns3/udp-socket-factory.h"

#include "dialect/dialect.hpp"
#include "dialect/include/ndnsim-1.hpp"
#include "release/release.hpp"

namespace ndncache {
namespace dialect {
namespace {

constexpr uint16_t NDN_PORT = 9695;

class UdpTransport final : public release::PlainTransport {
public:
  UdpTransport(const Ptr<ns3::Socket>& socket, ns3::Ipv4Address peer) : m_socket(socket), m_peer(peer) {
    setLocalUri(::ndn::FaceUri("udp4://0.0.0.0"));
    setRemoteUri(::ndn::FaceUri("udp4://" + boost::lexical_cast<std::string>(peer)));
    setScope(::ndn::nfd::FACE_SCOPE_NON_LOCAL);
    setPersistency(::ndn::nfd::FACE_PERSISTENCY_PERSISTENT);
    setLinkType(::ndn::nfd::LINK_TYPE_POINT_TO_POINT);
    setMtu(1400);
  }

private:
  void transmit(const Block& packet) override {
    m_socket->SendTo(ns3::Create<ns3::Packet>(packet.wire(), packet.size()), 0,
                     ns3::InetSocketAddress(m_peer, NDN_PORT));
  }

  void doClose() override { setState(nfd::face::TransportState::CLOSED); }

  const Ptr<ns3::Socket> m_socket;
  const ns3::Ipv4Address m_peer;
};

/// A node's socket, with a face for each peer that it has asked for or heard from.
class IpFaces final : public ns3::Object {
public:
  static ns3::TypeId GetTypeId() {
    static const auto id = ns3::TypeId("ndncache::IpFaces").SetParent<ns3::Object>();
    return id;
  }

  static IpFaces& of(const Ptr<ns3::Node>& node) {
    if (!node->GetObject<L3Protocol>() || !node->GetObject<ns3::UdpSocketFactory>()) {
      fail("a face over IP needs both an NDN stack and an Internet stack on its node");
    }
    if (!node->GetObject<IpFaces>()) {
      const auto faces = ns3::CreateObject<IpFaces>();
      node->AggregateObject(faces);
      faces->m_socket = ns3::Socket::CreateSocket(node, ns3::UdpSocketFactory::GetTypeId());
      faces->m_socket->Bind(ns3::InetSocketAddress(ns3::Ipv4Address::GetAny(), NDN_PORT));
      faces->m_socket->SetRecvCallback(ns3::MakeCallback(&IpFaces::receive, ns3::PeekPointer(faces)));
    }
    return *node->GetObject<IpFaces>();
  }

  std::shared_ptr<Face> to(ns3::Ipv4Address peer) {
    auto& face = m_faces[peer];
    if (!face) {
      nfd::face::GenericLinkService::Options options;
      options.allowFragmentation = options.allowReassembly = true;
      face = std::make_shared<Face>(std::make_unique<nfd::face::GenericLinkService>(options),
                                    std::make_unique<UdpTransport>(m_socket, peer));
      GetObject<L3Protocol>()->addFace(face);
    }
    return face;
  }

private:
  void receive(Ptr<ns3::Socket> socket) {
    ns3::Address from;
    while (const auto packet = socket->RecvFrom(from)) {
      const auto bytes = std::make_shared<::ndn::Buffer>(packet->GetSize());
      packet->CopyData(bytes->data(), bytes->size());
      release::receive(*to(ns3::InetSocketAddress::ConvertFrom(from).GetIpv4()), Block(bytes));
    }
  }

  void DoDispose() override {
    m_faces.clear();
    m_socket = nullptr;
  }

  Ptr<ns3::Socket> m_socket;
  std::map<ns3::Ipv4Address, std::shared_ptr<Face>> m_faces;
};

} // namespace
} // namespace dialect
} // namespace ndncache

namespace ns3 {
namespace ndn_1_0 {

void IpFacesHelper::Install(const NodeContainer& nodes) {
  std::for_each(nodes.Begin(), nodes.End(), &ndncache::dialect::IpFaces::of);
}

void IpFacesHelper::CreateUdpFace(const Time& after, Ptr<Node> node, Ipv4Address peer, const std::string& prefix,
                                  int16_t metric) {
  const ndncache::Call create = [=] {
    ndn::FibHelper::AddRoute(node, prefix, ndncache::dialect::IpFaces::of(node).to(peer), metric);
  };
  Simulator::ScheduleWithContext(node->GetId(), after, &ndncache::runCall, create);
}

void IpFacesHelper::CreateTcpFace(const Time& after, Ptr<Node> node, Ipv4Address peer, const std::string& prefix,
                                  int16_t metric) {
  ndncache::dialect::approximate("a TCP face runs over UDP, since TCP would lose the scheme's headers");
  CreateUdpFace(after, node, peer, prefix, metric);
}

} // namespace ndn_1_0
} // namespace ns3
