//! Agreement with Icarus, with an independent model, and with theory.

use super::*;

#[test]
fn the_rows_of_icarus() {
    // A producer over a binary tree of 15 routers, with a consumer behind each of its leaves.
    let routers = (1..16).map(|at| format!("r{} r{at}\n", at / 2));
    let edges: String = routers.chain((8..16).map(|at| format!("r{at} u{at}\n"))).collect();
    let flags = "--topology tree.txt --producers r0 --consumers u* --no-cache u* --scheme none,lce,lcd,edge,fixed:p=0.5 \
                 --cache-size 100 --catalog 10000 --zipf 0.8 --zipf-q 0 --rate 100 --warmup 250 --duration 750 --link-delay 0";
    let results = run_in(folder(&[("tree.txt", &edges)]).path(), flags);
    for (result, (hits, hops)) in
        results.iter().zip([(0.0, 5.0), (0.2219, 4.235), (0.3328, 3.781), (0.1568, 4.373), (0.2515, 4.142)])
    {
        assert_near(&result["cache_hit_ratio"], hits, 0.005);
        assert_near(&result["mean_hops"], hops, 0.02);
    }
}

#[test]
fn the_model_of_prirms_tree() {
    let rows = [(3.47, 0.515, 0.452), (2.92, 0.406, 0.827), (2.91, 0.383, 0.587), (2.94, 0.405, 0.770)];
    for delay in ["0", "1ms"] {
        let results = run(&format!("--scheme lce,betw,probcache,prirm --warmup 40 --duration 80 --link-delay {delay}"));
        for (result, (hops, server_hits, popular_at_leaves)) in results.iter().zip(rows) {
            assert_near(&result["mean_hops"], hops, 0.05);
            assert_near(&result["server_hit_ratio"], server_hits, 0.015);
            assert_near(&result["node_ranks"][5]["bands"][0], popular_at_leaves, 0.03);
        }
    }
}

#[test]
fn one_cache_follows_che_and_the_other_known_laws() {
    for (catalog, s, size) in [(10_000, 0.8, 100), (1000, 1.1, 200)] {
        let weights: Vec<f64> = (1..=catalog).map(|rank| f64::from(rank).powf(-s)).collect();
        let total: f64 = weights.iter().sum();
        // The hit ratio when a content is present with probability `present(share × time)`.
        let predict = |present: fn(f64) -> f64| {
            let held = |time: f64| weights.iter().map(|weight| present(weight / total * time)).sum::<f64>();
            let halve = |(low, high): (f64, f64), _| {
                if held((low + high) / 2.0) < f64::from(size) {
                    ((low + high) / 2.0, high)
                } else {
                    (low, (low + high) / 2.0)
                }
            };
            let (time, _) = (0..50).fold((0.0, 1e7), halve);
            weights.iter().map(|weight| weight / total * present(weight / total * time)).sum::<f64>()
        };
        let (lru, fifo) = (predict(|x| 1.0 - (-x).exp()), predict(|x| x / (1.0 + x)));
        let top = weights[..size as usize].iter().sum::<f64>() / total;
        for (policy, expected) in [("lru", lru), ("fifo", fifo), ("random", fifo), ("perfect-lfu", top)] {
            let flags = format!(
                "--topology line:2 --scheme lce --policy {policy} --catalog {catalog} --zipf {s} --zipf-q 0 --cache-size {size} --rate 2000 --link-delay 0"
            );
            assert_near(&run(&flags)[0]["cache_hit_ratio"], expected, 0.004);
        }
    }
}
