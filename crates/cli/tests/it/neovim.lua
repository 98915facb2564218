-- Edits main.cpp with the language server attached, and writes what the editor gets to seen.txt.

local PATIENCE = 60000
local seen = {}

local function see(...)
  table.insert(seen, table.concat({ ... }, " "))
end

local function wait(condition)
  assert(vim.wait(PATIENCE, condition, 10), "a time-out")
end

local function drive()
  local exit_status
  local start = vim.lsp.start or vim.lsp.start_client
  local id = start({
    name = "conceptum",
    cmd = { os.getenv("CONCEPTUM"), "lsp" },
    root_dir = vim.fn.getcwd(),
    on_exit = function(status) exit_status = status end,
  })
  vim.lsp.buf_attach_client(0, id)

  local function ask(method, keys)
    vim.cmd("normal! " .. keys)
    local params = vim.lsp.util.make_position_params(0, vim.lsp.get_client_by_id(id).offset_encoding)
    return assert(vim.lsp.buf_request_sync(0, method, params, PATIENCE))[id].result
  end

  wait(function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  see("diagnostic", diagnostic.code, "at", vim.fn.getline(diagnostic.lnum + 1):sub(diagnostic.col + 1))
  see("hover", vim.split(ask("textDocument/hover", "2G0fN").contents.value, "\n")[1])
  local definition = ask("textDocument/definition", "2G0fN")[1]
  see("definition", vim.fn.fnamemodify(vim.uri_to_fname(definition.uri), ":t"), definition.range.start.line)

  vim.cmd("normal! 2G0fNi!")
  wait(function() return #vim.diagnostic.get(0) == 0 end)
  see("no diagnostics in", vim.fn.getline(2))

  vim.cmd("normal! Govoid f(Named auto x) { x. }")
  see("completion", ask("textDocument/completion", "G$h")[1].label)

  vim.lsp.get_client_by_id(id).stop()
  wait(function() return exit_status ~= nil end)
  see("exit status", exit_status)
end

local is_done, problem = pcall(drive)
if not is_done then
  see("error", problem)
end
vim.fn.writefile(seen, "seen.txt")
vim.cmd("qall!")
