//! Whether an element is shown, by its attributes, the style sheets and its own style.

use crate::error::{NO_LINE, Remark};
use crate::limits;
use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, Element, PseudoClass, Rule, StyleSheet};

/// The properties that hide an element or move it.
const PROPERTIES: [&str; 4] = ["display", "visibility", "transform", "transform-origin"];
/// Every element is matched against every rule that has one of them. Drawings have a few.
const MOST_RULES: usize = 1000;

pub(super) struct Look {
    /// If not, nothing in the element is shown either.
    pub(super) is_displayed: bool,
    /// `None` if it is inherited.
    pub(super) is_visible: Option<bool>,
}

/// The rules that matter here, with the least specific first.
pub(super) struct Styles<'a>(Vec<Rule<'a>>);

impl<'a> Styles<'a> {
    pub(super) fn of(document: &'a Document<'a>) -> Result<Self, Remark> {
        let sheets = document.descendants().filter(|node| node.tag_name().name() == "style");
        let mut rules = Vec::new();
        for text in sheets.flat_map(|sheet| sheet.children()).filter_map(|part| part.text()) {
            let matters = |rule: &Rule<'_>| {
                rule.declarations.iter().any(|declaration| PROPERTIES.contains(&declaration.name))
            };
            rules.extend(StyleSheet::parse(text).rules.into_iter().filter(matters));
            limits::check(rules.len(), MOST_RULES, "style rules that hide or move", NO_LINE)?;
        }
        rules.sort_by_cached_key(|rule| rule.selector.specificity());
        Ok(Self(rules))
    }

    /// Refuses an element that CSS moves, since only the attribute `transform` is followed.
    pub(super) fn look(&self, node: Node<'a, 'a>) -> Result<Look, String> {
        let rules = self.0.iter().filter(|rule| rule.selector.matches(&Styled(node)));
        let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let mut values =
            PROPERTIES.map(|name| node.attribute(name).filter(|_| name != "transform"));
        for declaration in rules.flat_map(|rule| rule.declarations.iter().copied()).chain(inline) {
            if let Some(at) = PROPERTIES.iter().position(|name| *name == declaration.name) {
                values[at] = Some(declaration.value);
            }
        }
        let [display, visibility, transform, origin] = values.map(|value| value.map(str::trim));
        let is_displayed = display != Some("none");
        let moved = transform.is_some_and(|transform| transform != "none")
            || (node.has_attribute("transform") && origin.is_some_and(|origin| origin != "0 0"));
        if is_displayed && moved {
            return Err("it is moved by CSS, which is not followed; export the drawing with \
                        presentation attributes"
                .to_owned());
        }
        let is_visible = visibility.filter(|&word| word != "inherit").map(|word| word == "visible");
        Ok(Look { is_displayed, is_visible })
    }
}

struct Styled<'a>(Node<'a, 'a>);

impl Element for Styled<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
