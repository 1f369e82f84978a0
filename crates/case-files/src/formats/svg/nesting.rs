//! The limit on the depth of XML, which must hold before a recursive parser sees it.

use crate::error::Remark;
use crate::limits::{self, MAX_ELEMENT_DEPTH, MAX_ELEMENTS};
use crate::text::Lines;

/// What opens and closes the parts in which `<` starts no element.
const VERBATIM: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];

/// Refuses too many elements, and too deep ones. Gives the name of the first, without its prefix.
pub(super) fn check<'a>(text: &'a str, lines: &Lines) -> Result<&'a str, Remark> {
    let (mut rest, mut root) = (text, None);
    let (mut depth, mut count) = (0usize, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        rest = tag;
        if let Some((_, end)) = VERBATIM.iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag.split_once(end).map_or("", |(_, after)| after);
        } else if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with('!') {
            let mut quote = None;
            let ends = |c: char| {
                if quote == Some(c) {
                    quote = None;
                } else if quote.is_none() && "\"'".contains(c) {
                    quote = Some(c);
                }
                c == '<' || (c == '>' && quote.is_none())
            };
            let Some(end) = tag.find(ends) else { break };
            let name = tag[..end].split([' ', '\t', '\n', '/', '>']).next().unwrap_or_default();
            root = root.or(name.rsplit(':').next());
            depth += usize::from(!tag[..end].ends_with('/'));
            count += 1;
            let line = lines.at(text.len() - tag.len());
            limits::check(depth, MAX_ELEMENT_DEPTH, "levels of nested elements", line)?;
            limits::check(count, MAX_ELEMENTS, "elements", line)?;
            rest = &tag[end..];
        }
    }
    Ok(root.unwrap_or_default())
}
