#pragma once

#include "input/models/spline_model.hpp"

/// The marks of each format of splines, and its reader, which throws `ReadError`.
namespace tacit {

/// Whether the text has the vertex lines of a Wavefront OBJ file.
[[nodiscard]] bool is_wavefront(std::string_view text);

/// The free-form curves and surfaces of an OBJ file, split into Bézier patches. Other bases than
/// Bézier and B-spline become unsupported patches, and so do all polygons together.
[[nodiscard]] CadModel read_wavefront(std::string_view text, const Reading& reading);

/// Whether the first line of numbers is the header of an object in GoTools' .g2 format.
[[nodiscard]] bool is_gotools(std::string_view text);

/// The spline curves and surfaces of a .g2 file, and its bounded surfaces on splines. Every other
/// object is skipped by its name.
[[nodiscard]] CadModel read_gotools(std::string_view text, const Reading& reading);

/// Whether the text has G+Smo's root element, `xml`.
[[nodiscard]] bool is_gismo(std::string_view text);

/// The B-spline and NURBS curves and surfaces of G+Smo's XML, trimmed ones too, in the order of the
/// file. Every other entity is skipped by its name.
[[nodiscard]] CadModel read_gismo(std::string_view text, const Reading& reading);

/// Whether the text is a JSON object with a "shape", as geomdl's `exchange.export_json` writes.
[[nodiscard]] bool is_geomdl(std::string_view text);

/// Its curves, or its surfaces with their trims, with the numbers as written. Volumes are skipped.
[[nodiscard]] CadModel read_geomdl(std::string_view text, const Reading& reading);

// The marks of formats that tacit refuses by their names. Each is a piece of the format's own
// syntax, so that a title or a comment that names the format is no mark.
[[nodiscard]] bool is_rhino(std::string_view bytes);
[[nodiscard]] bool is_svg(std::string_view text);
[[nodiscard]] bool is_xml(std::string_view text);
[[nodiscard]] bool is_renderman(std::string_view text);
[[nodiscard]] bool is_povray(std::string_view text);
[[nodiscard]] bool is_geomview(std::string_view text);

}  // namespace tacit
