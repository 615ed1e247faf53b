// One scenario whose habits are switches, to be combined at will: mixture --with=HABIT,HABIT [--strategy=NAME] ...
//
// The producer of /a is on node 0, and the consumers are on 4 and 5:   0 - 1 - 2 - 3 - 4
//                                                                                  `- 5
// Beside a "got" line for each delivery, it prints its own counts at the end, each as "NAME VALUE".
#include "mixture/apps.hpp"
#include "mixture/faces.hpp"
#include "mixture/stores.hpp"
#include "mixture/strategies.hpp"

using namespace mixture;

int main(int argc, char* argv[]) {
  CommandLine cmd;
  cmd.AddValue("with", "The habits, separated by commas", g_set.habits);
  cmd.AddValue("strategy", "The strategy of /a", g_set.strategy);
  cmd.AddValue("old", "The old-style store of ndnSIM 2.7, after ns3::ndn::cs::", g_set.oldStore);
  cmd.AddValue("size", "The size of each store", g_set.size);
  cmd.AddValue("catalog", "The number of contents", g_set.catalog);
  cmd.AddValue("rate", "Each consumer's requests per second", g_set.rate);
  cmd.AddValue("seconds", "The length of the run", g_set.seconds);
  cmd.AddValue("queue", "The size of each link's queue", g_set.queue);
  cmd.AddValue("mtu", "Each link's MTU", g_set.mtu);
  cmd.Parse(argc, argv);

  ns3::ndn::StackHelper stack;
  buildLinks(stack);
  chooseStores(stack);
  stack.InstallAll();
  buildRoutes(stack);
  chooseStrategy();
  changeStores();
  installApps();
  ns3::ndn::AppDelayTracer::InstallAll("delays.txt");
  ns3::ndn::CsTracer::InstallAll("stores.txt", Seconds(1));
  runFor(g_set.seconds);
  countContents();
  for (const auto& count : g_counts) {
    std::cout << count.first << " " << count.second << "\n";
  }
  Simulator::Destroy();
  return 0;
}
