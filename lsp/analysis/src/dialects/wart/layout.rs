pub(super) static LAYOUT: crate::format::Layout = crate::format::Layout;
