// The ends of a distributed simulation, and the packets between its ranks. See base/interpose.hpp.
#if defined(NS3_MPI) && NDNCACHE_RELEASE == 29

#include "ns3/mpi-interface.h"

#include "base/interpose.hpp"
#include "network/network.hpp"

// A scenario may do this before Simulator::Destroy, and the ranks must merge their results first.
void ns3::MpiInterface::Disable() {
  static const auto stock = ndncache::original(&Disable);
  if (GetSize() > 1) {
    ndncache::Network::finish();
  }
  stock();
}

void ns3::MpiInterface::SendPacket(Ptr<Packet> packet, const Time& arrival, uint32_t node, uint32_t device) {
  static const auto stock = ndncache::original(&SendPacket);
  // The size of ns-3's receiving buffers, less the time and the address that it adds.
  constexpr uint32_t LARGEST = 2000 - 16;
  if (ndncache::Network::current() && packet->GetSerializedSize() > LARGEST) {
    ndncache::fail("a packet of " + std::to_string(packet->GetSize()) + " bytes is too large for ns-3 to pass to " +
                   "another rank, with its tags; lower the Mtu of the links between ranks");
  }
  stock(packet, arrival, node, device);
}

#endif
