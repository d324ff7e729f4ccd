-- Numbers sections, tables, figures and equations, and resolves references to them, as Quarto does.
-- It first drops what belongs to the other medium, so that numbers have no holes.

local file = assert(io.open("settings.json", "rb"))
local settings = pandoc.json.decode(file:read("a"), false)
file:close()

local NO_BREAK = "\u{a0}"
local words = settings.words
local prefix = settings.chapter ~= "" and settings.chapter .. "." or ""
local hidden = settings.medium == "web" and "print-only" or "web-only"
local counts = { fig = 0, tbl = 0, eq = 0 }
local sections = { 0, 0, 0 }
local numbers, titles = {}, {}

local function span(content, class, attributes)
  return pandoc.Span(content, pandoc.Attr("", { class }, attributes or {}))
end

local function next_number(kind, id)
  counts[kind] = counts[kind] + 1
  numbers[id] = prefix .. counts[kind]
  return numbers[id]
end

local function captioned(element, kind)
  if not element.identifier:match("^" .. kind .. "%-") then return element, false end
  local number = next_number(kind, element.identifier)
  local label = span(
    { pandoc.Str(words.caption[kind] .. NO_BREAK .. number .. words.separator) },
    "caption-label",
    { { "number", number } }
  )
  local text = pandoc.utils.blocks_to_inlines(element.caption.long)
  text:insert(1, label)
  element.caption.long = { pandoc.Plain(text) }
  return element, false
end

local function heading(header)
  titles[header.identifier] = header.content:clone()
  local depth = math.max(header.level - 1, 1)
  if header.classes:includes("unnumbered") or depth > #sections then return nil end
  sections[depth] = sections[depth] + 1
  for deeper = depth + 1, #sections do sections[deeper] = 0 end
  local number = prefix .. table.concat(sections, ".", 1, depth)
  numbers[header.identifier] = number
  header.attributes.number = number
  header.content:insert(1, pandoc.Space())
  header.content:insert(1, span(number, "header-section-number"))
  return header, false
end

-- A callout's title and a tab's name are written as headings, but open no section.
local function unnumber(div, every)
  for index, block in ipairs(div.content) do
    if block.t == "Header" and (every or index == 1) and not block.classes:includes("unnumbered") then
      block.classes:insert("unnumbered")
      block.classes:insert("unlisted")
    end
  end
  return div
end

local function division(div)
  if div.classes:includes(hidden) then return {} end
  if div.classes:includes("panel-tabset") then return unnumber(div, true) end
  if (div.classes[1] or ""):match("^callout") then return unnumber(div, false) end
end

-- `$$...$$ {#eq-x}` reaches us as a formula, a space and a word.
local function equations(block)
  local inlines, changed = block.content, false
  local index = 1
  while index < #inlines do
    local item = inlines[index]
    if item.t == "Math" and item.mathtype == "DisplayMath" then
      local gap = inlines[index + 1].t
      local at = (gap == "Space" or gap == "SoftBreak") and index + 2 or index + 1
      local id = inlines[at] and inlines[at].t == "Str" and inlines[at].text:match("^{#(eq%-.+)}$")
      if id then
        local number = next_number("eq", id)
        for _ = index + 1, at do inlines:remove(index + 1) end
        inlines[index] = pandoc.Span(
          { item, span("(" .. number .. ")", "equation-number") },
          pandoc.Attr(id, { "equation" }, { { "number", number } })
        )
        changed = true
      end
    end
    index = index + 1
  end
  if changed then block.content = inlines end
  return block, false
end

local function reference(citation)
  local initial, rest, name = citation.id:match("^(%a)(%a+)(%-.+)$")
  local kind = initial and initial:lower() .. rest
  local word = kind and words.reference[kind]
  if not word then return nil end
  local id = kind .. name
  local text
  if numbers[id] then
    if initial:match("%u") then
      word = pandoc.text.upper(pandoc.text.sub(word, 1, 1)) .. pandoc.text.sub(word, 2)
    end
    text = citation.mode == "SuppressAuthor" and numbers[id] or word .. NO_BREAK .. numbers[id]
  elseif titles[id] then
    text = titles[id]
  else
    return pandoc.Strong("?@" .. citation.id)
  end
  return pandoc.Link(text, "#" .. id, "", pandoc.Attr("", { "quarto-xref" }))
end

local function references(cite)
  local links = pandoc.Inlines({})
  for _, citation in ipairs(cite.citations) do
    local link = reference(citation)
    if not link then return cite.content end
    if #links > 0 then links:extend({ pandoc.Str(","), pandoc.Space() }) end
    links:insert(link)
  end
  return links
end

return {
  {
    traverse = "topdown",
    Table = function() return nil, false end,
    Div = division,
    Span = function(item) return item.classes:includes(hidden) and {} or nil end,
  },
  {
    traverse = "topdown",
    Header = heading,
    Table = function(item) return captioned(item, "tbl") end,
    Figure = function(item) return captioned(item, "fig") end,
    Para = equations,
    Plain = equations,
  },
  {
    -- Walking through every cell would take longer than all the rest.
    traverse = "topdown",
    Table = function(item) return nil, pandoc.utils.stringify(item):find("@", 1, true) ~= nil end,
    Cite = references,
  },
}
