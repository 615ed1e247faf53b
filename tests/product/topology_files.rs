//! The topology files of other tools, and what is said of them.

use std::io::Write;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::topologies::{links, topo};
use super::*;

/// A format's text: its start, a node, what comes between, a link, and its end. Then what it carries of metric,
/// delay and bandwidth.
const FORMATS: [([&str; 5], [bool; 3]); 14] = [
    (
        [
            "Creator \"me\"\ngraph [\n",
            " node [ id 1{n} label \"{n}\" graphics [ x 1 ] ]\n",
            "",
            " edge [\n source 1{a} target 1{b} weight {m} delay {d}\n LinkSpeedRaw {w}000000.0 ]\n",
            "]\n",
        ],
        [true; 3],
    ),
    (["[nodes]\n", "{n}: _ cpu=0.5\n", "[links]\n", "{a}:{b} delay={d}ms bw={w}\n", ""], [false, true, true]),
    (["{N} {M}\n", "{n}\t7\t9\n", "", "{a}\t{b}\t{m}\n", ""], [true, false, false]),
    (["# source:topology|BGP\n", "", "", "{a}|{b}|-1|bgp\n", ""], [false; 3]),
    (
        [
            "<network xmlns='http://sndlib.zib.de/network'><networkStructure><nodes coordinatesType='pixel'>",
            "<node id='{n}'><coordinates><x>{n}</x><y>1</y></coordinates></node>",
            "</nodes><links>",
            "<link><source>{a}</source><target>{b}</target><preInstalledModule><capacity>{w}.0</capacity></preInstalledModule></link>",
            "</links></networkStructure><demands><demand><source>0</source><target>0</target></demand></demands></network>",
        ],
        [false, false, true],
    ),
    (
        [
            "<topology linkdefault='undirected'><property name='delay_unit'>us</property><property name='capacity_unit'>Kbps</property>",
            "<node id='{n}'/>",
            "",
            "<link><from>{a}</from><to>{b}</to><property name='delay'>{d}000</property><property name='capacity'>{w}000</property><property name='weight'>{m}</property></link>",
            "</topology>",
        ],
        [true; 3],
    ),
    (
        [
            "<graphml><key id='u' for='graph' attr.name='delay_unit'/><key id='d' attr.name='delay'/><graph>",
            "<node id='{n}'/>",
            "",
            "<edge source='{a}' target='{b}'><data key='d'>{d}000</data></edge>",
            "<data key='u'>us</data></graph></graphml>",
        ],
        [false, true, false],
    ),
    (
        ["", "", "", "{a} {b} {'weight': np.float64({m}.0), 'note': 'a, b: {c}', 'delay': '{d}ms', 'bw': {w}}\n", ""],
        [true; 3],
    ),
    (["", "", "", "{a},{b},{'delay': {d}}\n", ""], [false, true, false]),
    (
        [
            "{\"directed\": false, \"nodes\": [",
            "{\"id\": {n}},",
            "{\"id\": 99}], \"edges\": [",
            "{\"source\": {a}, \"target\": {b}, \"latency\": {d}, \"cost\": {m}},",
            "{\"source\": 99, \"target\": 99}]}",
        ],
        [true, true, false],
    ),
    (["#prog\n# GMT Mon Jan  1 00:00:00 2024\n# \n", "", "", "{a} {b}\n", ""], [false; 3]),
    (["node1,node2,delay_us,bandwidth_mbps,weight\n", "", "", "{a},{b},{d}000,{w},{m}\n", ""], [true; 3]),
    (["latency,colour,u,v\n", "", "", "{d},red,{a},{b}\n", ""], [false, true, false]),
    (["left right Delay(ms) BW\n", "", "", "{a} {b} {d} {w}\n", ""], [false, true, true]),
];

fn fill(pattern: &str, marks: &str, values: &[u32]) -> String {
    marks
        .chars()
        .zip(values)
        .fold(pattern.to_owned(), |text, (mark, value)| text.replace(&format!("{{{mark}}}"), &value.to_string()))
}

#[test]
fn a_random_network_comes_back_from_every_format() {
    for seed in 0..8 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let nodes = random.random_range(3..25u32);
        let mut draw = |most: u32| random.random_range(0..most);
        let edges: Vec<[u32; 5]> =
            (1..nodes).map(|node| [draw(node), node, 1 + draw(9), 1 + draw(50), 1 + draw(999)]).collect();
        for ([start, node, between, link, end], [has_metric, has_delay, has_bandwidth]) in FORMATS {
            let mut text = fill(start, "NM", &[nodes, nodes - 1]);
            text.extend((0..nodes).map(|id| fill(node, "n", &[id])).chain([between.to_owned()]));
            text.extend(edges.iter().map(|edge| fill(link, "abmdw", edge)).chain([end.to_owned()]));
            let expected = edges.iter().map(|&[a, b, metric, delay, mbps]| {
                let bandwidth = if has_bandwidth { format!("{mbps}000000.0") } else { "null".to_owned() };
                format!(
                    "{a} {b} {}.0 {}.0 {bandwidth}",
                    if has_metric { metric } else { 1 },
                    if has_delay { delay } else { 1 }
                )
            });
            assert_eq!(links(&topo("f", &text)), expected.collect::<Vec<_>>(), "{text}");
        }
    }
}

#[test]
fn defaults_tuples_coordinates_and_unlisted_routers_are_read() {
    let graphml = "<graphml><key id='k' for='edge' attr.name='delay'><default>7</default></key><graph><node id='x'/><node id='y'/><node id='z'/>\
        <edge source='x' target='y'/><edge source='y' target='z'><data key='k'>2</data></edge></graph></graphml>";
    let place = |id: &str, x: u32| format!("<node id='{id}'><coordinates><x>{x}</x><y>0</y></coordinates></node>");
    let sndlib = format!(
        "<network><networkStructure><nodes coordinatesType='geographical'>{}{}</nodes><link><source>x</source><target>y</target></link></networkStructure></network>",
        place("x", 0),
        place("y", 1)
    );
    let cases: [(&str, &[&str]); 7] = [
        (graphml, &["x y 1.0 7.0 null", "y z 1.0 2.0 null"]),
        (&sndlib, &["x y 1.0 0.555975 null"]),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", &["(0, 0) (0, 1) 1.0 1.0 null", "(0, 1) (1, 1) 1.0 1.0 null"]),
        (
            "graph [ node [ id 0 label \"Z&#252;rich &amp; Co\" ] node [ id 1 ] edge [ source 0 target 1 ] ]",
            &["Zürich & Co 1 1.0 1.0 null"],
        ),
        (
            "{\"nodes\": [{\"name\": \"x\"}, {\"name\": \"y\"}], \"links\": [{\"source\": 0, \"target\": 1}]}",
            &["x y 1.0 1.0 null"],
        ),
        ("1 @x (1) -> <2> r0", &["1 2 1.0 1.0 null"]),
        ("3 2\n0 1\n1 2\n", &["0 1 1.0 1.0 null", "1 2 1.0 1.0 null"]),
    ];
    cases.into_iter().for_each(|(text, expected)| assert_eq!(links(&topo("f", text)), expected, "{text}"));
}

#[test]
fn packed_files_are_read_within_the_limit() {
    let gzip = |bytes: &[u8]| {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap()
    };
    for packed in [gzip(b"a b 1 5"), zstd::encode_all(&b"a b 1 5"[..], 1).unwrap()] {
        assert_eq!(links(&topo("f", packed)), ["a b 1.0 5.0 null"]);
    }
    let folder = folder(&[]);
    std::fs::write(folder.path().join("f"), zstd::encode_all(&[b'\n'; 1 << 20][..], 1).unwrap().repeat(257)).unwrap();
    assert!(ndncache(folder.path(), "topo f").error().contains("unpacked, it is over the limit of 256 MiB"));
}

#[test]
fn what_is_not_understood_is_refused() {
    for (text, words) in [
        ("<gexf><nodes><node id='a'/></nodes></gexf>", "of `<gexf>`, is not GraphML"),
        ("<graphml><node id='a'/><node id='b'/></graphml>", "has nodes but no link"),
        ("digraph G {\na -> b\n}", "Graphviz"),
        ("*Vertices 2\n1 a\n2 b", "Pajek"),
        ("0 1 1\n1 0 1\n1 1 0", "adjacency matrix"),
        ("{\"elements\": []}", "not a node-link graph"),
        ("New York Bern {}", "f:1: a link needs two nodes"),
        ("a b 1 2 3 4", "f:1: the line has 6 cells"),
        ("3 2\n0 1 1\n1 2 2\n2 3 3\n0 1 5\n", "promises 3 nodes and 2 links"),
        ("graph [\nnode [ id 0 ]\nedge [ source 0 target 5 ] ]", "f:3: unknown node `5`"),
        ("graph [\nnode [ id 0 ]", "ends before the `]`"),
        (&"graph [ ".repeat(100), "nest deeper"),
        ("[nodes]\na: _\n[links]\na:c delay=1ms", "f:4: unknown node `c`"),
    ] {
        let error = ndncache(folder(&[("f", text)]).path(), "topo f").error();
        assert!(error.contains(words), "{text}: {error}");
    }
}

#[test]
fn what_was_understood_and_what_is_doubtful_is_said() {
    let folder = folder(&[("f", "src,dst,delay,rtt_ms,link speed,owner\na,b,5,9,10,x\nb,c,,9,10,y\n")]);
    for command in ["topo f", "run --duration 1 --topology f"] {
        let said = ndncache(folder.path(), command).both().1;
        assert!(
            said.contains("f: edge list, 3 nodes, 2 links; delay from `delay`; ignored: rtt_ms, link speed, owner"),
            "{said}"
        );
        assert!(
            ["`rtt_ms` is ignored, but looks like a delay", "looks like a bandwidth", "1 of 2 links lack a delay"]
                .iter()
                .all(|words| said.contains(words))
        );
    }
    let warnings = run_in(folder.path(), "--duration 1 --topology f --link-delay 1ms")[0]["warnings"].to_string();
    assert!(warnings.contains("looks like a bandwidth") && !warnings.contains("delay"), "{warnings}");
}

#[test]
fn the_largest_component_can_be_kept() {
    let folder = folder(&[("f", "x y\na b\nb c\n")]);
    let error = ndncache(folder.path(), "run --topology f").error();
    assert!(error.contains("2 components, of 3 and 2 nodes") && error.contains("--largest-component"));
    assert_eq!(ndncache(folder.path(), "topo f --format json").json()["components"], serde_json::json!([3, 2]));
    assert!(
        ndncache(folder.path(), "topo f --largest-component --no-centrality")
            .text()
            .starts_with("3 nodes, 2 links, 1 component\n\nname  degree\n")
    );
    assert_eq!(
        run_in(folder.path(), "--topology f --largest-component --scheme none --duration 1")[0]["mean_hops"],
        2.0
    );
}

#[test]
fn a_link_whose_ends_sound_like_headings_is_a_link() {
    let cases = [("p a\na b\nb u\na v\n", 4), ("x y\ny z\nsrc dst\nz src\n", 4), ("src dst\nsrc r\nr dst\n", 3)];
    for (text, count) in cases.into_iter().chain([("My network\nsrc dst\nsrc r\nr s\n", 2)]) {
        let found = ndncache(folder(&[("net", text)]).path(), "topo net --format json").json();
        assert_eq!(list(&found["links"]).len(), count, "{text}");
    }
}
