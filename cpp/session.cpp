#include "session.hpp"

#include "interpose.hpp"
#include "options.hpp"

namespace ndncache {

Session* Session::s_current = nullptr;

Session::Session() {
  s_current = this;
  ns3::Simulator::ScheduleDestroy(&Session::finish);
  // Some scenarios exit without Simulator::Destroy.
  static const int registered = std::atexit(&Session::finish);
  static_cast<void>(registered);
}

void Session::finish() {
  const std::unique_ptr<Session> session(std::exchange(s_current, nullptr));
  try {
    if (session) {
      session->simulation().finish(now());
    }
  } catch (const rust::Error& error) {
    fail(error.what());
  }
}

void Session::beforeRun() {
  const auto nodes = ns3::NodeContainer::GetGlobal();
  const auto hasStack = [](const Ptr<ns3::Node>& node) { return ns3::PeekPointer(node->GetObject<L3Protocol>()); };
  const auto hasScheme = [](const Ptr<ns3::Node>& node) {
    return node->GetObject<ns3::ndn::CacheScheme>() || release::hasOurStore(*node);
  };
  if (!s_current && std::any_of(nodes.Begin(), nodes.End(), hasStack) &&
      (isSchemeNamed() || std::any_of(nodes.Begin(), nodes.End(), hasScheme))) {
    new Session;
  }
  if (s_current && !s_current->m_isJob) {
    s_current->update(now() > 0);
    s_current->updateSoon();
  }
}

Session& Session::forJob(rust::Box<rs::Simulation> job, const ns3::NodeContainer& nodes) {
  Session& session = *new Session;
  session.m_isJob = true;
  session.m_rust = std::make_unique<rust::Box<rs::Simulation>>(std::move(job));
  std::for_each(nodes.Begin(), nodes.End(), [&](const auto& node) { session.enrol(node); });
  findLinks(session.m_agents);
  session.startAgents();
  return session;
}

void Session::enrol(const Ptr<ns3::Node>& node) {
  if (node->GetObject<L3Protocol>() && !agent(node)) {
    m_agents.push_back(std::make_unique<Agent>(m_agents.size(), node));
    m_byChoice[&m_agents.back()->forwarder().getStrategyChoice()] = m_agents.back().get();
  }
}

void Session::update(bool hasRoutes) {
  try {
    const size_t known = m_agents.size();
    std::for_each(ns3::NodeList::Begin(), ns3::NodeList::End(), [this](const auto& node) { this->enrol(node); });
    const Links links = findLinks(m_agents);
    const auto survey = m_surveyor.survey(m_agents, links, hasRoutes);
    if (m_rust) {
      simulation().update(survey, now());
    } else {
      m_rust = std::make_unique<rust::Box<rs::Simulation>>(rs::open(options(), survey));
    }
    m_applications = countApplications();
    startAgents();
    for (const auto& link : links) {
      if (link.isDown && link.node >= known) {
        m_agents[link.node]->linkChanged(link.peer, false);
      }
    }
  } catch (const std::exception& error) {
    fail(error.what());
  }
}

void Session::updateSoon() {
  if (!m_update.IsRunning()) {
    m_update = ns3::Simulator::Schedule(ns3::TimeStep(1), &Session::update, this, true);
  }
}

void Session::startAgents() {
  for (const auto& agent : m_agents) {
    agent->start(simulation(), [this](const Face& face) {
      if (!m_isJob && (deviceOf(face) || countApplications() != m_applications)) {
        updateSoon();
      }
    });
  }
}

size_t Session::countApplications() const {
  size_t count = 0;
  for (const auto& agent : m_agents) {
    count += agent->node()->GetNApplications();
  }
  return count;
}

void Session::linkChanged(const Ptr<ns3::Node>& a, const Ptr<ns3::Node>& b, bool isUp) {
  if (s_current && s_current->agent(a) && s_current->agent(b)) {
    s_current->agent(a)->linkChanged(s_current->agent(b)->index(), isUp);
    s_current->agent(b)->linkChanged(s_current->agent(a)->index(), isUp);
  }
}

Agent* Session::agent(const nfd::StrategyChoice& choice) const {
  const auto it = m_byChoice.find(&choice);
  return it == m_byChoice.end() ? nullptr : it->second;
}

Agent* Session::agent(const Ptr<ns3::Node>& node) const {
  const auto stack = node ? node->GetObject<L3Protocol>() : nullptr;
  return stack ? agent(stack->getForwarder()->getStrategyChoice()) : nullptr;
}

} // namespace ndncache
