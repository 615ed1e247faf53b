//! The headers that old scenarios include and present releases lack. Each stand-in is empty, since
//! the prelude has declared all that is carried over. Including one is no fault; using more is.

pub const FOLDER: &str = "dialect/stand-ins";

/// 1.0's headers by folder. Each went by its path under `ns3/ndnSIM`, and by its name under `ns3`.
const OF_1_0: &[(&str, &str)] = &[
    ("helper", "ndn-stack-helper ndn-app-helper ndn-face-container ndn-global-routing-helper ndn-link-control-helper"),
    ("apps", "ndn-app ndn-producer ndn-consumer ndn-consumer-cbr ndn-consumer-batches ndn-consumer-window"),
    ("apps", "ndn-consumer-zipf-mandelbrot"),
    ("model", "ndn-common ndn-l3-protocol ndn-face ndn-app-face ndn-net-device-face ndn-interest ndn-data ndn-name"),
    ("model", "ndn-content-object ndn-name-components ndn-global-router"),
    ("model/cs", "ndn-content-store"),
    ("model/fib", "ndn-fib ndn-fib-entry"),
    ("model/pit", "ndn-pit ndn-pit-entry"),
    ("model/fw", "ndn-forwarding-strategy best-route flooding smart-flooding"),
    ("utils", "mem-usage batches ndn-fw-hop-count-tag ndn-limits"),
    ("utils/tracers", "l2-tracer l2-rate-tracer ndn-app-delay-tracer ndn-cs-tracer ndn-l3-tracer ndn-l3-rate-tracer"),
    ("utils/tracers", "ndn-l3-aggregate-tracer"),
    ("plugins/topology", "annotated-topology-reader rocketfuel-weights-reader rocketfuel-map-reader"),
    ("plugins/ip-faces", "ndn-ip-faces-helper"),
];

const OTHERS: &[&str] = &[
    "ns3/random-variable.h",
    "ns3/red-queue.h",
    "ns3/nqos-wifi-mac-helper.h",
    "ns3/qos-wifi-mac-helper.h",
    "ns3/ndnSIM/model/cs/ndn-content-store.hpp",
    "ns3/ndnSIM/model/ndn-face.hpp",
    "ns3/ndnSIM/model/ndn-app-face.hpp",
    "ns3/ndnSIM/model/ndn-net-device-face.hpp",
    "ns3/ndnSIM/helper/ndn-face-container.hpp",
    "ns3/ndnSIM/utils/ndn-fw-hop-count-tag.hpp",
    "model/cs/ndn-content-store.hpp",
];

/// Their paths, from the folder of our headers.
pub fn names() -> impl Iterator<Item = String> {
    let first = OF_1_0.iter().flat_map(|(folder, names)| {
        names.split(' ').flat_map(move |name| [format!("ns3/{name}.h"), format!("ns3/ndnSIM/{folder}/{name}.h")])
    });
    first.chain(OTHERS.iter().map(|&name| name.to_owned())).map(|name| format!("{FOLDER}/{name}"))
}
