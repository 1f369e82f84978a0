//! The limits on XML that must hold before a recursive parser sees it and expands its entities.

use crate::error::{NO_LINE, Remark};
use crate::limits::{self, MAX_ELEMENT_DEPTH, MAX_ELEMENTS, MAX_FILE_BYTES};
use crate::text::Lines;

/// What opens and closes the parts in which `<` starts no element.
const VERBATIM: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];

/// Refuses too many elements, and too deep ones. Gives the name of the first, without its prefix.
pub(super) fn check<'a>(text: &'a str, lines: &Lines) -> Result<&'a str, Remark> {
    let (mut rest, mut root) = (text, None);
    let (mut depth, mut count, mut longest_entity) = (0usize, 0, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        rest = tag;
        if let Some((_, end)) = VERBATIM.iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag.split_once(end).map_or("", |(_, after)| after);
        } else if let Some(declaration) = tag.strip_prefix("!ENTITY") {
            let value = entity_value(declaration);
            // Illustrator names its namespaces and styles by entities, which are plain text.
            if value.contains(['<', '&']) {
                let cause = "an entity that holds elements or other entities is not read; \
                             save the drawing as plain SVG";
                return Err(Remark::at(lines.at(text.len() - tag.len()), cause));
            }
            longest_entity = value.len().max(longest_entity);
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
    let references = text.split('&').skip(1).filter(|name| !name.starts_with('#')).count();
    let expanded = longest_entity.saturating_mul(references);
    limits::check(expanded, MAX_FILE_BYTES, "bytes that entities may stand for", NO_LINE)?;
    Ok(root.unwrap_or_default())
}

/// The text between the first pair of quotes.
fn entity_value(declaration: &str) -> &str {
    let Some(open) = declaration.find(['"', '\'']) else { return "" };
    let (quote, inside) = declaration[open..].split_at(1);
    inside.split_once(quote).map_or(inside, |(value, _)| value)
}
