-- Pictures load as the reader nears them. Under Quarto this runs last: Quarto would write two
-- attributes of a figure in an order that changes from run to run.

function Image(item)
  local alt = item.attributes["fig-alt"]
  if alt then
    item.caption = pandoc.Inlines(alt)
    item.attributes["fig-alt"] = nil
  end
  item.attributes.loading = "lazy"
  return item
end
