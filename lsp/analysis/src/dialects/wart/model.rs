use kruffy_syntax::tree::Node;

use crate::model::Builder;

pub(super) fn build<'a>(_root: Node<'a>, _builder: &mut Builder<'a>) {}
