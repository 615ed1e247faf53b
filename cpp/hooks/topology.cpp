// ndnSIM's readers abort on a topology file that they cannot open, or return no nodes. This leaves the file's name in
// the folder NDNCACHE_SCRATCH, so that the command can say what went wrong. See base/interpose.hpp.
#include <fstream>

#include "ns3/topology-reader.h"

#include "base/interpose.hpp"

// Every reader calls this to open its file.
std::string ns3::TopologyReader::GetFileName() const {
  static const auto stock = ndncache::original(&TopologyReader::GetFileName);
  const std::string name = (this->*stock)();
  const char* scratch = std::getenv("NDNCACHE_SCRATCH");
  if (scratch && !name.empty() && !std::ifstream(name)) {
    std::ofstream(std::string(scratch) + "/topology") << name;
  }
  return name;
}
