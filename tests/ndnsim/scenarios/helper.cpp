// A line of six nodes that chooses its caching by the helper, and prints each trace: "SOURCE NODE NAME".
#include "ndncache/helper.hpp"

#include "habits/kit.hpp"

using namespace habits;

static void trace(std::string context, const ns3::ndn::Name& name) {
  std::cout << context.substr(context.rfind('/') + 1) << " " << context[std::strlen("/NodeList/")] << " " << name
            << "\n";
}

int main(int argc, char* argv[]) {
  std::string second = "edge";
  CommandLine cmd;
  cmd.AddValue("second", "The scheme of /b", second);
  cmd.Parse(argc, argv);

  join({{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}});
  habits::stack(20);
  route({{"/a", 0}, {"/b", 0}});
  ns3::ndn::CacheSchemeHelper::InstallAll("/", "lcd");
  ns3::ndn::CacheSchemeHelper::InstallAll("/b", second);
  Config::Set("/NodeList/1/$ns3::ndn::CacheScheme/Scheme", StringValue("none"));
  ns3::ndn::CacheSchemeHelper::SetPolicy(node(5), "fifo");
  forwarder(5).getCs().setLimit(10);
  for (const std::string source : {"Hit", "Miss", "Insert", "Evict"}) {
    Config::Connect("/NodeList/*/$ns3::ndn::CacheScheme/" + source, MakeCallback(&trace));
  }
  for (const std::string prefix : {"/a", "/b"}) {
    producer(0, prefix);
    consumer(5, prefix, prefix == "/a" ? std::vector<double>{0.1, 2.1} : std::vector<double>{0.1});
  }
  run();
  return 0;
}
