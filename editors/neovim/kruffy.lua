-- Sets up Kruffy's language server and, if nvim-dap is installed, its debugger.
-- For Neovim 0.7 and later. Put it in a `plugin` folder, such as ~/.config/nvim/plugin.
-- Start of what is generated from the registry of dialects.
local comments = { ['fido'] = '; %s', ['wais'] = '(%s)', ['grads'] = '* %s', ['wart'] = '! %s', ['alephino'] = '// %s', ['grads-ctl'] = '* %s', ['chat'] = '# %s' }
local endings = { scr = 'fido', wais = 'wais', proc = 'wais', gs = 'grads', gsf = 'grads', wart = 'wart', alephino = 'alephino', ctl = 'grads-ctl', ddf = 'grads-ctl', xdf = 'grads-ctl', chat = 'chat' }
local names = { '*.src', '*.SRC', 'Wart.ini', 'mabscript.txt', 'marcscript.txt', 'mabfield.txt', 'marcfield.txt', '*/chatscripts/*', '*chat*' }
local runnable = { 'fido', 'wais', 'grads', 'wart', 'alephino', 'chat' }
-- End of what is generated.
for ending in pairs(endings) do
  vim.list_extend(names, { '*.' .. ending, '*.' .. ending:upper() })
end

local function set_dialect(buffer, dialect)
  if comments[dialect] then
    vim.bo[buffer].filetype = dialect
  end
end

-- Other programs use these endings too, so Kruffy is asked about each file that exists.
vim.api.nvim_create_autocmd('BufReadPost', {
  pattern = names,
  nested = true,
  callback = function(event)
    local verdict = vim.fn.system({ 'kruffy', 'identify', event.match })
    set_dialect(event.buf, verdict:match('^[%l-]+'))
    -- By itself Neovim takes every .gs file for GrADS.
    if verdict:find('Apps Script') then
      vim.bo[event.buf].filetype = 'javascript'
    end
  end,
})
vim.api.nvim_create_autocmd('BufNewFile', {
  pattern = names,
  nested = true,
  callback = function(event)
    set_dialect(event.buf, endings[vim.fn.fnamemodify(event.match, ':e'):lower()])
  end,
})

local server = { name = 'kruffy', cmd = { 'kruffy', 'lsp' }, root_dir = vim.fn.getcwd() }
local client
vim.api.nvim_create_autocmd('FileType', {
  pattern = vim.tbl_keys(comments),
  callback = function(event)
    vim.bo[event.buf].commentstring = comments[event.match]
    if vim.lsp.start then
      vim.lsp.start(server, { bufnr = event.buf })
    else
      client = client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})

local has_dap, dap = pcall(require, 'dap')
if has_dap then
  dap.adapters.kruffy = { type = 'executable', command = 'kruffy', args = { 'dap' } }
  for _, dialect in ipairs(runnable) do
    dap.configurations[dialect] = {
      { type = 'kruffy', request = 'launch', name = 'Debug this script', program = '${file}', dialect = dialect },
    }
  end
end
