// Content stores.
#pragma once

#include "kit.hpp"

namespace habits {

inline void printSizes() {
  for (uint32_t id = 0; id < NodeList::GetNNodes(); ++id) {
    const auto& store = forwarder(id).getCs();
    const auto isContent = [](const nfd::cs::Entry& entry) {
      return !ndn::Name("/localhost").isPrefixOf(entry.getName());
    };
    std::cout << "holds " << id << " " << std::count_if(store.begin(), store.end(), isContent) << "\n";
  }
}

HABIT(sizesByNode) {
  usual();
  for (const auto& size : std::map<uint32_t, size_t>{{0, 5}, {1, 100}, {2, 1}, {3, 0}, {4, 12}}) {
    forwarder(size.first).getCs().setLimit(size.second);
  }
  at(11, printSizes);
  run();
}

HABIT(storesChangedMidRun) {
  usual();
  at(1.5, [] {
    forwarder(2).getCs().setLimit(2);
    forwarder(1).getCs().erase("/a", 3, [](size_t) {});
    forwarder(3).getCs().enableAdmit(false);
    const auto data = std::make_shared<ndn::Data>(ndn::Name("/a").appendSequenceNumber(0));
    data->setContent(std::make_shared<::ndn::Buffer>(1024));
    ndn::StackHelper::getKeyChain().sign(*data);
    forwarder(4).getCs().insert(*data);
  });
  at(11, printSizes);
  run();
}

HABIT(priorityFifo) {
  branches();
  ndn::StackHelper helper;
  helper.setPolicy("nfd::cs::priority_fifo");
  helper.InstallAll();
  route({{"/a", 0}});
  apps();
  run();
}

} // namespace habits
