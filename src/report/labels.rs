//! What axes are called, with their units.

const LABELS: [(&str, &str); 37] = [
    ("cache_hit_ratio", "Cache hit ratio (share of requests)"),
    ("server_hit_ratio", "Server hit ratio (share of requests)"),
    ("aggregated_share", "Aggregated (share of requests)"),
    ("mean_hops", "Mean distance to the answer (hops)"),
    ("mean_hops_saved", "Mean hop reduction (hops)"),
    ("hop_reduction", "Hop reduction (share of hops)"),
    ("hit_distance", "Average hit distance (hops)"),
    ("mean_delay_ms", "Mean delay (ms)"),
    ("p50_delay_ms", "Median delay (ms)"),
    ("p95_delay_ms", "95th percentile of delay (ms)"),
    ("p99_delay_ms", "99th percentile of delay (ms)"),
    ("insertions", "Cumulative insertions (packets)"),
    ("central_insertions", "Insertions per central router (packets)"),
    ("evictions", "Evictions (packets)"),
    ("evictions_per_router_second", "Evictions (per router and second)"),
    ("router_hits", "Hits per router (Interests)"),
    ("absorption_time_s", "Absorption time (s)"),
    ("diversity", "Diversity (share of copies)"),
    ("redundancy", "Redundancy (share of copies)"),
    ("control_bytes", "Control traffic (bytes)"),
    ("bands.0", "Most popular band (share of contents)"),
    ("facts.overhead", "Overhead (share of packets)"),
    ("cache_size", "Cache size (objects or chunks)"),
    ("cache_budget", "Cache budget (objects or chunks)"),
    ("catalog", "Catalogue (objects)"),
    ("zipf", "Zipf exponent"),
    ("zipf_q", "Zipf-Mandelbrot plateau q"),
    ("rate", "Request rate (per user and second)"),
    ("duration", "Duration (s)"),
    ("warmup", "Warm-up (s)"),
    ("lifetime", "Interest lifetime (s)"),
    ("loss", "Loss (probability per link)"),
    ("topology_seed", "Random network (number)"),
    ("alpha", "α (probability)"),
    ("gamma", "γ (probability)"),
    ("update", "Update interval (s)"),
    ("parameters.window", "Popularity window (s)"),
];

pub fn of(key: &str) -> String {
    if let Some(argument) = key.strip_prefix(crate::study::point::ARGUMENT) {
        return argument.to_owned();
    }
    LABELS.iter().find(|(name, _)| *name == key).map(|(_, label)| (*label).to_owned()).unwrap_or_else(|| {
        let mut words = key.replace(['_', '.'], " ");
        words.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        words
    })
}

/// For an axis whose values carry their own units.
pub fn without_unit(key: &str) -> String {
    of(key).split(" (").next().unwrap_or(key).to_owned()
}
