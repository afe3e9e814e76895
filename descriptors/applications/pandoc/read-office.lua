-- Reads docx and ODT. Pandoc alone drops the text of fields and text boxes and shows hidden text,
-- so it gets the copy that `sflux-office simplify` makes.
--
-- Pandoc 3.1 forgets the pictures that a reader in Lua finds, and keeps those of a filter. So this script is given
-- twice: as the reader, which reads nothing, and as the first filter, which reads the document in the
-- format that the metadata field `format` names.

local SFLUX_OFFICE = PANDOC_SCRIPT_FILE:gsub('[^/]*$', '') .. '../../../bin/sflux-office'

function ByteStringReader() return pandoc.Pandoc({}) end

-- Pandoc 2 knows only this one. Later versions take the file for text if it is there.
if PANDOC_VERSION[1] < 3 then Reader = ByteStringReader end

function Pandoc(nothing)
  local bytes = pandoc.pipe(SFLUX_OFFICE, { 'simplify', PANDOC_STATE.input_files[1], '-o', '-' }, '')
  return pandoc.read(bytes, nothing.meta.format)
end
