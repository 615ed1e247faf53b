// The switches, and the counts that the scenario keeps.
#pragma once

#include "../habits/kit.hpp"

#if __has_include("ns3/ndnSIM/model/cs/ndn-content-store.hpp")
#define HAS_OLD_STORES
#endif

namespace mixture {

using namespace habits;
namespace ndn = ns3::ndn;

constexpr uint32_t NODES = 6;

static struct {
  std::string habits;
  std::string strategy = "best-route";
  std::string oldStore;
  uint32_t size = 10;
  uint32_t catalog = 60;
  double rate = 50;
  double seconds = 6;
  std::string queue = "100p";
  uint32_t mtu = 1500;
} g_set;

static std::map<std::string, int64_t> g_counts;

inline bool with(const std::string& habit) {
  return ("," + g_set.habits + ",").find("," + habit + ",") != std::string::npos;
}

inline ndn::Name content(uint32_t number) {
  return ndn::Name("/a").appendSequenceNumber(number);
}

inline std::shared_ptr<ndn::Data> makeData(const ndn::Name& name, uint8_t filling = 0) {
  const auto data = std::make_shared<ndn::Data>(name);
  const auto payload = std::make_shared<::ndn::Buffer>(200);
  payload->front() = filling;
  data->setContent(payload);
  data->setFreshnessPeriod(::ndn::time::milliseconds(400));
  ndn::StackHelper::getKeyChain().sign(*data);
  return data;
}

// ndnSIM 2.8 alone takes an endpoint.

template <typename Face>
auto sendOn(Face& face, const ndn::Data& data, int) -> decltype(face.sendData(data)) {
  face.sendData(data);
}

template <typename Face>
void sendOn(Face& face, const ndn::Data& data, long) {
  face.sendData(data, 0);
}

} // namespace mixture
