// Lays out the properties of a feature as one flat table, however the exporter has packed them.

#pragma once

#include "base/json_document.hpp"
#include "map/map_file.hpp"

namespace sgen {

/// A string, a number or a truth value. Anything else gives nothing.
std::optional<Feature::Property> property_in(JsonValue value);

/// Adds the members of an object. Those of objects and lists within it get dotted names, such as "sources.0.dataset".
void add_members(JsonValue object, Feature& feature);

/// Makes all text UTF-8, adds the members of objects that are stored as text, and gives the tags in `tags` and
/// `other_tags` their plain names, unless a property has that name. It also adds the id.
void unpack_properties(Feature& feature);

/// Whether this is the name of a bundle of tags or of its member, which is there under its plain name too.
bool is_packed_name(std::string_view name);

}  // namespace sgen
