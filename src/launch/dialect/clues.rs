//! Telling from a source which release it was written for.

use super::Release;
use crate::launch::source::Source;

/// Code as [`Source`] spaces it, with the first and the last release that it works in.
const CLUES: &[(&str, u32, u32)] = &[
    ("SetContentStore(", 10, 10),
    ("SetForwardingStrategy(", 10, 10),
    ("SetPit(", 10, 10),
    ("StackHelper::AddRoute(", 10, 10),
    ("L3AggregateTracer", 10, 10),
    ("IpFacesHelper", 10, 10),
    ("ns3/ndn-app.h", 10, 10),
    ("ns3/ndn-link-control-helper.h", 10, 10),
    ("ns3/ndn-forwarding-strategy.h", 10, 10),
    ("ns3/random-variable.h", 10, 20),
    ("UniformVariable", 10, 20),
    ("ExponentialVariable", 10, 20),
    ("NormalVariable", 10, 20),
    ("ParetoVariable", 10, 20),
    ("ZipfVariable", 10, 20),
    ("strategy/broadcast", 20, 21),
    ("m_face->onReceiveInterest(", 20, 21),
    ("m_face->onReceiveData(", 20, 21),
    ("ndn-net-device-face.hpp", 20, 21),
    ("shared_ptr<fib::Entry>", 20, 21),
    ("DropTailQueue::MaxPackets", 10, 23),
    ("DropTailQueue::MaxBytes", 10, 23),
    ("DropTailQueue::Mode", 10, 23),
    ("ns3::Queue::MaxPackets", 20, 23),
    ("ns3::RedQueue", 10, 23),
    ("NqosWifiMacHelper", 10, 25),
    ("QosWifiMacHelper", 10, 25),
    ("WifiHelper::Default", 10, 25),
    ("\"ns3::DropTailQueue\",\"MaxPackets\"", 10, 26),
    ("QueueBase::MaxPackets", 24, 26),
    ("strategy/client-control", 20, 26),
    ("disableRibManager(", 22, 26),
    ("SetOldContentStore(", 20, 27),
    ("ndn::ContentStore", 10, 27),
    ("afterReceiveInterest(const Face&", 20, 27),
    ("afterReceiveInterest(const FaceEndpoint&", 28, 28),
    ("YansWifiPhyHelper::Default", 10, 28),
    ("SetStandard(WIFI_PHY_STANDARD_80211a", 10, 28),
    ("SetStandard(WIFI_PHY_STANDARD_80211b", 10, 28),
    ("SetStandard(WIFI_PHY_STANDARD_80211g", 10, 28),
    ("QueueBase::MaxSize", 27, 28),
    ("strategy/ncc", 20, 28),
    ("m_scheduler.scheduleEvent(", 20, 28),
    ("StrategyChoiceHelper", 20, 29),
    ("namespace ndn=", 20, 29),
    ("FibHelper", 20, 29),
    ("setCsSize(", 20, 29),
    ("strategy/multicast", 21, 29),
    ("\"nfd::cs::lru\"", 22, 29),
    ("\"nfd::cs::priority_fifo\"", 22, 29),
    ("m_appLink", 22, 29),
    ("DropTailQueue<Packet>::MaxSize", 29, 29),
];

struct Found {
    what: String,
    first: u32,
    last: u32,
}

fn found(source: &Source) -> impl Iterator<Item = Found> {
    let describe = |what: &str, at| format!("{} has `{}`", source.place(at), what.trim_end_matches('('));
    let listed = CLUES.iter().filter_map(move |&(what, first, last)| {
        Some(Found { what: describe(what, source.find(what).next()?), first, last })
    });
    let ambiguous = ambiguous_helper(source).map(|at| describe("ndn::", at) + " after `using namespace ns3`");
    listed.chain(ambiguous.map(|what| Found { what, first: 10, last: 10 }))
}

/// Since 2.0 there are two namespaces `ndn`, and a scenario can name the helpers so only from within `ns3`.
fn ambiguous_helper(source: &Source) -> Option<usize> {
    let opened = source.find("using namespace ns3;").next()?;
    let is_within = |at: usize| {
        let is_still_open = |start: usize| {
            let mut depths = source.before(at)[start..].matches(['{', '}']).scan(0, |depth, brace| {
                *depth += if brace == "{" { 1 } else { -1 };
                Some(*depth)
            });
            depths.all(|depth: i32| depth > 0)
        };
        source
            .find("namespace ns3{")
            .chain(source.find("namespace ns3::"))
            .filter(|&start| start < at)
            .any(is_still_open)
    };
    let is_bare = |&at: &usize| at > opened && !source.before(at).ends_with("::") && !is_within(at);
    source.find("ndn::StackHelper").chain(source.find("ndn::AppHelper")).find(is_bare)
}

/// The latest release that fits, and a remark on it; `None` if all fits the `installed` one.
pub fn guess(sources: &[Source], installed: Release) -> Option<(Release, String)> {
    let all: Vec<Found> = sources.iter().flat_map(found).collect();
    let first = all.iter().map(|clue| clue.first).max()?;
    // 1.0's words mean something else in a source that also has later ones.
    let oldest = all.iter().filter(|clue| clue.last > 10 || first == 10).min_by_key(|clue| clue.last)?;
    if oldest.last >= installed.0 {
        return None;
    }
    // 1.0's scenarios cannot do without a clue of their own.
    let (first, release) = (first.max(oldest.last.min(20)), Release(oldest.last.max(first).min(installed.0 - 1)));
    let span = if first < release.0 { format!("{} to {release}", Release(first)) } else { release.to_string() };
    let remark = format!(
        "{}, so the scenario was written for ndnSIM {span}. It runs on {installed} with the meanings of {release}; \
         --written-for overrides that",
        oldest.what
    );
    Some((release, remark))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guessed(text: &str, installed: u32) -> Option<u32> {
        guess(&[Source::parse("s.cpp".as_ref(), text)], Release(installed)).map(|(release, _)| release.0)
    }

    #[test]
    fn the_latest_release_that_fits_is_chosen() {
        let queue = "Config::SetDefault (\"ns3::DropTailQueue::MaxPackets\", size);";
        for (text, on_2_7, on_2_9) in [
            ("h.SetContentStore (\"ns3::ndn::cs::Lru\");", Some(10), Some(10)),
            (&format!("using namespace ns3; {queue} ndn::StackHelper h;"), Some(10), Some(10)),
            ("using namespace ns3; namespace ns3 { struct A {}; } ndn::AppHelper h;", Some(10), Some(10)),
            (&format!("using namespace ns3; namespace ns3 {{ {queue} ndn::StackHelper h;"), Some(23), Some(23)),
            (&format!("{queue} Install(\"/localhost/nfd/strategy/broadcast\");"), Some(21), Some(21)),
            ("h.SetOldContentStore(\"ns3::ndn::cs::Lru\");", None, Some(27)),
            ("\"/localhost/nfd/strategy/broadcast\", \"ns3::DropTailQueue<Packet>::MaxSize\"", Some(26), Some(28)),
        ] {
            assert_eq!([guessed(text, 27), guessed(text, 29)], [on_2_7, on_2_9], "{text}");
        }
    }

    #[test]
    fn a_modern_source_is_left_alone() {
        for text in [
            "using namespace ns3; ns3::ndn::StackHelper h;",
            "using namespace ns3; ndn::StackHelper h; h.setCsSize(1);",
            "namespace own { using namespace ns3; namespace ndn = ns3::ndn; ndn::StackHelper h; }",
            "// h.SetOldContentStore(\"ns3::ndn::cs::Lru\");",
            "#if OLD\nh.SetOldContentStore(\"ns3::ndn::cs::Lru\");\n#endif",
            "CreateObject<UniformRandomVariable>(); MyUniformVariable v; \"ns3::RedQueueDisc\"",
        ] {
            assert_eq!(guessed(text, 29), None, "{text}");
        }
    }
}
