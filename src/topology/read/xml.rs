//! What the XML formats share.

use roxmltree::{Document, Node};

use super::source::Source;
use crate::base::error::{Context, Result, ensure, error};
use crate::base::{limits, text};

pub struct Xml<'a> {
    source: &'a Source<'a>,
    document: Document<'a>,
    /// The lines before the document.
    skipped: usize,
}

/// A title may come first.
pub fn recognises(text: &str) -> bool {
    let is_tag = |line: &str| line.starts_with('<') && line.contains('>');
    text.trim_start().starts_with('<')
        || text.contains("<graphml")
        || text::lines(text).take(3).any(|(_, line)| is_tag(line))
}

impl<'a> Xml<'a> {
    pub fn parse(source: &'a Source) -> Result<Self> {
        // The text is decoded already, so its declaration is passed over with any title.
        let mut tags = source.text.match_indices('<').map(|(at, _)| at);
        let start = tags.find(|&at| !source.text[at..].starts_with("<?xml")).unwrap_or(0);
        let (skipped, text) = (source.text[..start].matches('\n').count(), &source.text[start..]);
        check_depth(text).context(source.file)?;
        let document = Document::parse(text)
            .map_err(|cause| error!("{}:{}: bad XML: {cause}", source.file, skipped + cause.pos().row as usize))?;
        Ok(Self { source, document, skipped })
    }

    pub fn root(&self) -> Node<'_, '_> {
        self.document.root_element()
    }

    pub fn elements(&self, name: &'static str) -> impl Iterator<Item = Node<'_, '_>> {
        self.document.descendants().filter(move |element| element.tag_name().name() == name)
    }

    /// Reads each element of this name, and puts its line in front of a fault.
    pub fn each<'s>(&'s self, name: &'static str, mut read: impl FnMut(Node<'s, 's>) -> Result<()>) -> Result<()> {
        let line = |element: Node| self.skipped + self.document.text_pos_at(element.range().start).row as usize;
        self.elements(name)
            .try_for_each(|element| read(element).or_else(|cause| self.source.at(line(element), Err(cause))))
    }
}

/// The text of the element at this path of names below `element`.
pub fn text_at<'a>(element: Node<'a, '_>, path: &[&str]) -> Option<&'a str> {
    let found =
        path.iter().try_fold(element, |parent, name| parent.children().find(|child| child.tag_name().name() == *name));
    Some(found?.text()?.trim())
}

pub fn id<'a>(element: Node<'a, '_>) -> Result<&'a str> {
    element.attribute("id").ok_or_else(|| error!("a node has no id"))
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
        ensure!(depth <= limits::NESTING, "the XML nests deeper than the limit of {}", limits::NESTING);
    }
    Ok(())
}
