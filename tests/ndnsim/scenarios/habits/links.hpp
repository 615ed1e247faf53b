// Links that lose packets, fail, or are shared.
#pragma once

#include "ns3/ndnSIM/helper/ndn-link-control-helper.hpp"

#if __has_include("ns3/csma-module.h")
#include "ns3/csma-module.h"
#endif
#if __has_include("ns3/wifi-module.h")
#include "ns3/mobility-module.h"
#include "ns3/wifi-module.h"
#endif

#include "kit.hpp"

namespace habits {

HABIT(lossyLinks) {
  const auto devices = branches();
  for (auto device = devices.Begin(); device != devices.End(); ++device) {
    const auto loss = CreateObject<RateErrorModel>();
    loss->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    loss->SetRate(0.04);
    (*device)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
  }
  stack();
  route({{"/a", 0}});
  apps();
  run(60);
}

HABIT(failingLinks) {
  usual();
  ndn::LinkControlHelper::FailLink(node(2), node(4));
  at(0.2, [] { ndn::LinkControlHelper::UpLink(node(2), node(4)); });
  Simulator::Schedule(Seconds(2.5), ndn::LinkControlHelper::FailLink, node(1), node(2));
  Simulator::Schedule(Seconds(3.5), ndn::LinkControlHelper::UpLink, node(1), node(2));
  run(60);
}

/// Node 2 migrates contents to its neighbour 1 under NCBIC, and then loses it for good.
HABIT(lostNeighbour) {
  usual();
  for (const uint32_t id : {0, 3, 4}) {
    forwarder(id).getCs().setLimit(0);
  }
  at(11, [] { ndn::LinkControlHelper::FailLink(node(1), node(2)); });
  run();
}

// Shared channels use the access strategy. Under the others a bystander's Nack cancels the request.

#if __has_include("ns3/csma-module.h")
HABIT(csma) {
  join({{0, 1}});
  NodeContainer lan(node(1));
  lan.Create(3);
  CsmaHelper bus;
  bus.SetChannelAttribute("DataRate", StringValue("100Mbps"));
  bus.SetChannelAttribute("Delay", StringValue("10us"));
  bus.Install(lan);
  stack();
  route({{"/a", 0}});
  strategy("/", "access");
  producer(0, "/a", {{"PayloadSize", "3000"}});
  consumer(3);
  consumer(4);
  run();
}
#endif

#if __has_include("ns3/wifi-module.h")
HABIT(wifi) {
  join({{0, 1}});
  NodeContainer cell(node(1));
  cell.Create(3);
  MobilityHelper mobility;
  mobility.SetPositionAllocator("ns3::GridPositionAllocator");
  mobility.Install(cell);
  YansWifiPhyHelper radio;
  radio.SetErrorRateModel("ns3::NistErrorRateModel");
  radio.SetChannel(YansWifiChannelHelper::Default().Create());
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  WifiHelper helper;
  helper.SetRemoteStationManager("ns3::ConstantRateWifiManager");
  helper.Install(radio, mac, cell);
  stack(8, true);
  strategy("/", "access");
  apps();
  run(60);
}
#endif

} // namespace habits
