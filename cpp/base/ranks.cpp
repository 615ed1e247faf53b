#include "base/ranks.hpp"

#ifdef NS3_MPI
#include "ns3/mpi-interface.h"
#endif

namespace ndncache {
namespace ranks {

#ifdef NS3_MPI

uint32_t count() {
  return ns3::MpiInterface::IsEnabled() ? ns3::MpiInterface::GetSize() : 1;
}

uint32_t own() {
  return ns3::MpiInterface::IsEnabled() ? ns3::MpiInterface::GetSystemId() : 0;
}

#else

uint32_t count() {
  return 1;
}

uint32_t own() {
  return 0;
}

#endif

std::vector<std::string> exchange(const std::string& text) {
  std::vector<std::string> texts(count(), text);
#if defined(NS3_MPI) && NDNCACHE_RELEASE == 29
  for (uint32_t rank = 0; rank < texts.size() && texts.size() > 1; ++rank) {
    uint64_t size = text.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, rank, ns3::MpiInterface::GetCommunicator());
    texts[rank].resize(size);
    // MPI counts in an int.
    for (uint64_t sent = 0, step = INT32_MAX; sent < size; sent += step) {
      MPI_Bcast(&texts[rank][sent], std::min(step, size - sent), MPI_CHAR, rank, ns3::MpiInterface::GetCommunicator());
    }
  }
#endif
  return texts;
}

} // namespace ranks
} // namespace ndncache
