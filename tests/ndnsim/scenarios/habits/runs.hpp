// Starting and ending a simulation.
#pragma once

#include "ns3/ndnSIM/model/ndn-global-router.hpp"

#include "kit.hpp"

namespace habits {

HABIT(tracers) {
  usual();
  ndn::AppDelayTracer::InstallAll("delays.txt");
  ndn::CsTracer::InstallAll("stores.txt", Seconds(1));
  run();
}

HABIT(runTwice) {
  usual();
  runFor(2.5);
  consumer(1, "/a", {0.1});
  run();
}

HABIT(networkGrowsBetweenRuns) {
  usual();
  runFor(3.5);
  const auto devices = join({{4, 5}});
  ndn::StackHelper helper;
  helper.Update(node(4));
  helper.Install(node(5));
  ndn::FibHelper::AddRoute(node(5), "/a", node(4), 1);
  consumer(5);
  run();
}

HABIT(twoSimulations) {
  for (int simulation = 0; simulation < 2; ++simulation) {
    usual();
    run();
    ndn::GlobalRouter::clear();
  }
}

// These fail on purpose.

/// Stock 2.9 may crash in its static destructors after this.
HABIT(failsToDestroy) {
  usual();
  runFor(12);
}

HABIT(failsByCrashing) {
  usual();
  at(1, [] { std::abort(); });
  run();
}

HABIT(failsToFindItsTopology) {
  AnnotatedTopologyReader reader;
  reader.SetFileName("tests/fixtures/annotated.txt");
  reader.Read();
}

HABIT(failsToRun) {
  usual();
  Simulator::Destroy();
}

} // namespace habits
