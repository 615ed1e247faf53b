// The attributes that a drop-tail queue has had over the years, and the queues of topology files.
#include <boost/algorithm/string.hpp>

#include "ns3/ndnSIM/utils/topology/annotated-topology-reader.hpp"

#include "dialect/dialect.hpp"

namespace ndncache {
namespace dialect {
namespace {

/// The three attributes that MaxSize has replaced. The value 0 leaves each as it is.
struct Limits : ns3::Object {
  static ns3::TypeId GetTypeId() {
    static const auto id = ns3::TypeId("ndncache::QueueLimits").SetParent<ns3::Object>();
    return id;
  }

  enum { PACKETS = 1, BYTES };
  using Values = std::map<std::string, uint32_t>;
  static Values s_defaults;
  Values values = s_defaults;

  static uint32_t number(const ns3::AttributeValue& value) {
    const auto* mode = dynamic_cast<const ns3::EnumValue*>(&value);
    return mode ? mode->Get() : dynamic_cast<const ns3::UintegerValue&>(value).Get();
  }

  static ns3::QueueSize size(const Values& values) {
    return values.at("Mode") == BYTES ? ns3::QueueSize(ns3::BYTES, values.at("MaxBytes"))
                                      : ns3::QueueSize(ns3::PACKETS, values.at("MaxPackets"));
  }
};

Limits::Values Limits::s_defaults{{"Mode", PACKETS}, {"MaxPackets", 100}, {"MaxBytes", 100 * 65535}};

/// The type that has MaxSize in this release.
ns3::TypeId sized() {
  return NDNCACHE_RELEASE == 29 ? ns3::DropTailQueue<ns3::Packet>::GetTypeId() : ns3::QueueBase::GetTypeId();
}

void setLimit(const std::string& name, ns3::QueueBase& queue, uint32_t value) {
  if (value > 0) {
    if (!queue.GetObject<Limits>()) {
      queue.AggregateObject(ns3::CreateObject<Limits>());
    }
    auto& values = queue.GetObject<Limits>()->values;
    values[name] = value;
    queue.SetMaxSize(Limits::size(values));
  }
}

/// A queue that is written as `type,attribute=value,...`.
Ptr<ns3::Queue<ns3::Packet>> makeQueue(const std::string& text) {
  std::vector<std::string> words;
  boost::split(words, text, boost::is_any_of(",="));
  ns3::QueueBase::AppendItemTypeIfNotPresent(words[0], "Packet");
  addQueueAttributes();
  ns3::ObjectFactory factory;
  configure(factory, "queue", words[0], {words.begin() + 1, words.end()});
  return factory.Create<ns3::Queue<ns3::Packet>>();
}

} // namespace

void addQueueAttributes() {
  static bool isDone = false;
  if (std::exchange(isDone, true)) {
    return;
  }
  // It has a Mode of its own, which ns-3 accepts only before its parents have one.
  addRedQueue();
  const auto add = [](const std::string& name, const ns3::AttributeValue& unset, const auto& checker) {
    const auto set = [name](ns3::ObjectBase& queue, const ns3::AttributeValue& value) {
      setLimit(name, dynamic_cast<ns3::QueueBase&>(queue), Limits::number(value));
    };
    sized().AddAttribute(name, "Sets MaxSize, as in older releases", unset, setter(set), checker);
  };
  add("Mode", ns3::EnumValue(0),
      ns3::MakeEnumChecker(0, "UNSET", Limits::PACKETS, "QUEUE_MODE_PACKETS", Limits::BYTES, "QUEUE_MODE_BYTES"));
  add("MaxPackets", ns3::UintegerValue(0), ns3::MakeUintegerChecker<uint32_t>());
  add("MaxBytes", ns3::UintegerValue(0), ns3::MakeUintegerChecker<uint32_t>());
}

} // namespace dialect
} // namespace ndncache

// Every default passes here, from the command line too. See base/interpose.hpp.
bool ns3::Config::SetDefaultFailSafe(std::string name, const AttributeValue& value) {
  using ndncache::dialect::Limits;
  static const auto stock = ndncache::original(&SetDefaultFailSafe);
  const std::set<std::string> queues{"ns3::Queue", "ns3::QueueBase", "ns3::DropTailQueue",
                                     "ns3::DropTailQueue<Packet>"};
  const size_t end = name.rfind("::");
  if (!ndncache::hasDialect() || queues.count(name.substr(0, end)) == 0) {
    return stock(name, value);
  }
  const TypeId type = ndncache::dialect::sized();
  const std::string attribute = name.substr(end + 2);
  if (Limits::s_defaults.count(attribute) == 0) {
    return stock(type.GetName() + "::" + attribute, value);
  }
  TypeId::AttributeInformation information;
  type.LookupAttributeByName(attribute, &information);
  const auto valid = information.checker->CreateValidValue(value);
  if (valid) {
    Limits::s_defaults[attribute] = Limits::number(*valid);
  }
  return valid && stock(type.GetName() + "::MaxSize", QueueSizeValue(Limits::size(Limits::s_defaults)));
}

// A topology file may name a type of queue in place of its size. Since 2.7, the reader aborts on that.
void ns3::AnnotatedTopologyReader::ApplySettings() {
  static const auto stock = ndncache::original(&AnnotatedTopologyReader::ApplySettings);
  std::vector<std::pair<const Link*, std::string>> typed;
  for (Link& link : m_linksList) {
    std::string queue;
    if (ndncache::mendsStock() && link.GetAttributeFailSafe("MaxPackets", queue) &&
        boost::starts_with(queue, "ns3::")) {
      typed.emplace_back(&link, queue);
      link.SetAttribute("MaxPackets", "100");
    }
  }
  (this->*stock)();
  for (const auto& link : typed) {
    for (const auto& device : {link.first->GetFromNetDevice(), link.first->GetToNetDevice()}) {
      device->SetAttribute("TxQueue", PointerValue(ndncache::dialect::makeQueue(link.second)));
    }
  }
}
