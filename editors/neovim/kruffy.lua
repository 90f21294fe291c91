-- Starts Kruffy's language server for its five dialects. For Neovim 0.7 and later.
local filetypes = { scr = 'fido', wais = 'wais', gs = 'grads', gsf = 'grads', wart = 'wart', alephino = 'alephino' }
local client

for extension, filetype in pairs(filetypes) do
  vim.api.nvim_create_autocmd({ 'BufReadPost', 'BufNewFile' }, {
    pattern = { '*.' .. extension, '*.' .. extension:upper() },
    callback = function(event)
      vim.bo[event.buf].filetype = filetype
      client = client or vim.lsp.start_client({ name = 'kruffy', cmd = { 'kruffy', 'lsp' }, root_dir = vim.fn.getcwd() })
      vim.lsp.buf_attach_client(event.buf, client)
    end,
  })
end
