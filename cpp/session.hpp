// The caching of one simulation, from its first real Simulator::Run to Simulator::Destroy.
#pragma once

#include "agent.hpp"
#include "survey.hpp"

namespace ndncache {

class Session {
public:
  /// Null while no scheme is in charge.
  static Session* current() { return s_current; }

  /// Takes over if a scheme has been chosen, and takes in whatever the scenario has added since the last run.
  static void beforeRun();

  /// Takes over a network that was built for a job, whose nodes are in the job's order.
  static Session& forJob(rust::Box<rs::Simulation> job, const ns3::NodeContainer& nodes);

  static void linkChanged(const Ptr<ns3::Node>& a, const Ptr<ns3::Node>& b, bool isUp);

  Agent* agent(const nfd::StrategyChoice& choice) const;
  Agent* agent(const Ptr<ns3::Node>& node) const;
  rs::Simulation& simulation() { return **m_rust; }

private:
  Session();
  static void finish();

  void enrol(const Ptr<ns3::Node>& node);
  void update(bool hasRoutes);
  /// Routes are installed by events, so they are read just after the present instant.
  void updateSoon();
  void startAgents();
  size_t countApplications() const;

  static Session* s_current;

  Agents m_agents;
  std::unordered_map<const nfd::StrategyChoice*, Agent*> m_byChoice;
  std::unique_ptr<rust::Box<rs::Simulation>> m_rust;
  Surveyor m_surveyor;
  ns3::EventId m_update;
  size_t m_applications = 0;
  bool m_isJob = false;
};

} // namespace ndncache
