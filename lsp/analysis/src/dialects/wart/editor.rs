pub(super) static SUPPORT: crate::editor::Support = crate::editor::Support;
