-- Gives figures and tables the shape that Quarto gives them. For the built-in renderer only.

local function figure(item)
  item.content = { pandoc.Div(item.content) }
  return item
end

-- The caption stays in place while a wide table scrolls under it.
local function captioned_table(item)
  if #item.caption.long == 0 then return nil end
  local id, caption = item.identifier, item.caption.long
  item.identifier, item.caption.long = "", {}
  local blocks = pandoc.Blocks({ pandoc.RawBlock("html", "<figure><figcaption>") })
  blocks:extend(caption)
  blocks:extend({
    pandoc.RawBlock("html", "</figcaption>"),
    pandoc.Div(item),
    pandoc.RawBlock("html", "</figure>"),
  })
  return pandoc.Div(blocks, pandoc.Attr(id))
end

return { { Figure = figure, Table = captioned_table } }
