//! GraphML, with the attributes of the Internet Topology Zoo.

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::Source;
use crate::base::error::{Context, Result, bail, ensure, error};
use crate::base::{NodeId, limits, nanos, units};
use crate::topology::{Builder, Link};

const EARTH_RADIUS_KM: f64 = 6371.0;
const FIBRE_KM_PER_SECOND: f64 = 200_000.0;

/// Latitude and longitude, in radians.
type Place = (f64, f64);

struct Reader<'a> {
    /// Attribute names, by the id of their `<key>`.
    keys: FxHashMap<&'a str, &'a str>,
    nodes: FxHashMap<&'a str, (NodeId, Option<Place>)>,
}

pub fn read(source: &Source, builder: &mut Builder) -> Result<()> {
    // The text is decoded already, so its declaration is passed over with any title.
    let mut tags = source.text.match_indices('<').map(|(at, _)| at);
    let start = tags.find(|&at| !source.text[at..].starts_with("<?xml")).unwrap_or(0);
    let (skipped, text) = (source.text[..start].matches('\n').count(), &source.text[start..]);
    check_depth(text).context(source.file)?;
    let document = Document::parse(text)
        .map_err(|cause| error!("{}:{}: bad XML: {cause}", source.file, skipped + cause.pos().row as usize))?;
    let elements = |name: &'static str| document.descendants().filter(move |e| e.tag_name().name() == name);
    let locate = |element: Node, result: Result<()>| {
        result
            .or_else(|cause| source.at(skipped + document.text_pos_at(element.range().start).row as usize, Err(cause)))
    };
    let keys = elements("key").filter_map(|key| Some((key.attribute("id")?, key.attribute("attr.name")?)));
    let mut reader = Reader { keys: keys.collect(), nodes: FxHashMap::default() };
    elements("node").try_for_each(|node| locate(node, reader.node(node, builder)))?;
    elements("edge").try_for_each(|edge| locate(edge, reader.edge(edge, builder)))
}

/// The XML parser recurses once per open element, so nesting is bounded before it runs.
fn check_depth(mut text: &str) -> Result<()> {
    let mut depth = 0usize;
    while let Some((_, tag)) = text.split_once('<') {
        let opaque = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((rest, end)) = opaque.iter().find_map(|(start, end)| Some((tag.strip_prefix(start)?, end))) {
            text = rest.split_once(end).map_or("", |(_, rest)| rest);
            continue;
        }
        let mut quote = None;
        let end = tag.find(|c: char| {
            if quote == Some(c) {
                quote = None;
            } else if quote.is_none() && (c == '"' || c == '\'') {
                quote = Some(c);
            }
            c == '>' && quote.is_none()
        });
        let inside;
        (inside, text) = tag.split_at(end.unwrap_or(tag.len()));
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') {
            depth += 1;
        }
        ensure!(depth <= limits::XML_DEPTH, "the XML nests deeper than the limit of {}", limits::XML_DEPTH);
    }
    Ok(())
}

impl<'a> Reader<'a> {
    /// The first of these attributes that the element has.
    fn value(&self, element: Node<'a, '_>, names: &[&str]) -> Option<&'a str> {
        names.iter().find_map(|name| {
            let named = |key: &str| self.keys.get(key).unwrap_or(&key).eq_ignore_ascii_case(name);
            let data = element.children().find(|data| data.attribute("key").is_some_and(named))?;
            Some(data.text()?.trim()).filter(|text| !text.is_empty())
        })
    }

    fn node(&mut self, element: Node<'a, '_>, builder: &mut Builder) -> Result<()> {
        let Some(id) = element.attribute("id") else { bail!("a node has no id") };
        let node = builder.distinct_node(self.value(element, &["label", "name"]).unwrap_or(id))?;
        let angle =
            |name| self.value(element, &[name])?.parse::<f64>().ok().filter(|a| a.is_finite()).map(f64::to_radians);
        let place = angle("latitude").zip(angle("longitude"));
        ensure!(self.nodes.insert(id, (node, place)).is_none(), "two nodes have the id `{id}`");
        Ok(())
    }

    fn edge(&self, element: Node<'a, '_>, builder: &mut Builder) -> Result<()> {
        let end = |attribute: &str| {
            let id = element.attribute(attribute).ok_or_else(|| error!("an edge has no {attribute}"))?;
            self.nodes.get(id).copied().ok_or_else(|| error!("unknown node `{id}`"))
        };
        let ((a, place_a), (b, place_b)) = (end("source")?, end("target")?);
        let mut link = Link::default();
        if let Some(delay) = self.value(element, &["delay", "latency"]) {
            link.delay = units::time(delay, 1e-3)?;
        } else if let (Some(a), Some(b)) = (place_a, place_b) {
            link.delay = nanos(kilometres(a, b) / FIBRE_KM_PER_SECOND);
        }
        if let Some(metric) = self.value(element, &["metric", "weight", "cost"]) {
            link.metric = units::number(metric).context("metric")?;
        }
        let raw = self.value(element, &["LinkSpeedRaw"]).filter(|speed| speed.parse() != Ok(0.0));
        let speed = raw.map(|speed| (speed, 1.0)).or_else(|| Some((self.value(element, &["bandwidth"])?, 1e6)));
        link.bandwidth = speed.map(|(speed, bare)| units::bandwidth(speed, bare)).transpose()?;
        builder.link(a, b, link)
    }
}

/// The great-circle distance, by the haversine formula.
fn kilometres(a: Place, b: Place) -> f64 {
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let h = haversine(b.0 - a.0) + a.0.cos() * b.0.cos() * haversine(b.1 - a.1);
    2.0 * EARTH_RADIUS_KM * h.clamp(0.0, 1.0).sqrt().asin()
}
