//! A client that others wrote.

use std::process::{Command, Stdio};

use kruffy_test_support::{Folder, path_with_binary, program, root};

const SESSION: &str = "
vim.cmd('edit a.scr')
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
vim.api.nvim_win_set_cursor(0, { 2, 4 })
local function ask(method)
  local params = vim.tbl_extend('keep', vim.lsp.util.make_position_params(), { newName = 'again' })
  return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000)[1].result
end
io.write(vim.diagnostic.get(0)[1].code, ' ', ask('completion')[1].label, ' ', ask('definition').range.start.line, ' ')
vim.lsp.util.apply_workspace_edit(ask('rename'), 'utf-16')
io.write(vim.fn.getline(2))
";

#[test]
fn neovim_gets_diagnostics_completion_definition_and_rename() {
    let Some(nvim) = program("nvim") else { return };
    let folder = Folder::with(&[("a.scr", ":top\njz top\njz gone\n"), ("session.lua", SESSION)]);
    let mut command = Command::new(nvim);
    command
        .args(["--headless", "-n", "-i", "NONE", "-u"])
        .arg(root().join("editors/neovim/kruffy.lua"));
    command
        .args(["-c", "luafile session.lua", "-c", "qa!"])
        .env("PATH", path_with_binary())
        .env("XDG_CACHE_HOME", folder.path());
    let output = command.current_dir(folder.path()).stdin(Stdio::null()).output().unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "unknown-label top 0 jz again",
        "{output:?}"
    );
}
