#include <fmt/format.h>

#include "base/angles.hpp"
#include "base/text.hpp"
#include "derive/visit.hpp"
#include "mesh/hex_color.hpp"
#include "ops/advice.hpp"
#include "ops/table.hpp"

namespace sgen {
namespace {

void set_material(Shape& shape, const Material& material, Vec2 uv_scale = {1, 1}, bool is_projected = false) {
  shape.material = &material;
  shape.uv_scale = uv_scale;
  shape.is_projected = is_projected;
  shape.layout = nullptr;
  shape.is_repainted = true;
}

Appearance appearance_of(const Library::FoundImage& found) {
  return found.image != nullptr ? Appearance{.color = {1, 1, 1}, .image = found.image} : Appearance();
}

void add_material(Visit& visit) {
  const Arguments& a = visit.arguments;
  const Material& material = *visit.remember([&] { return &visit.model().palette.named_material(a.text(0)); }, a[0]);
  const auto channel = [&](std::size_t i) { return std::clamp(a.number(i), 0.0, 1.0); };
  visit.define(material, {.color = {channel(1), channel(2), channel(3)}});
  set_material(visit.shape, material);
}

std::string check_channels(const Arguments& arguments) {
  const std::span<const Value> channels = arguments.from(1);
  const bool fit =
      std::all_of(channels.begin(), channels.end(), [](const Value& v) { return v.number() >= 0 && v.number() <= 1; });
  return fit ? "" : "a colour runs from 0 to 1, and is held to that; divide by 255 if these are bytes";
}

void add_texture(Visit& visit) {
  const Arguments& a = visit.arguments;
  const auto find = [&] {
    return std::pair(&visit.model().palette.named_material(a.text(0)), visit.find_image(a.text(1)));
  };
  const auto& [material, found] = visit.remember(find, a[0], a[1]);
  if (found.image == nullptr) visit.warn(found.warning);
  visit.define(*material, appearance_of(found));
  set_material(visit.shape, *material, {a.number(2), a.number(3)});
}

Color parse_color(const std::string& text) {
  if (const std::optional<Color> color = color_of_hex(text)) return *color;
  throw Fault(fmt::format("{} is no colour; write it like \"#c8b8a0\", or as three numbers", quoted_name(text)));
}

Color color_of(const Arguments& arguments) {
  if (arguments[0].is_text() == arguments.has(1)) {
    throw Fault("color takes three numbers or one string; name any further argument, as in alpha = 0.5");
  }
  return arguments.has(1) ? Color{arguments.number(0), arguments.number(1), arguments.number(2)}
                          : parse_color(arguments.text(0));
}

// A colour in one argument: a string, or a list of three numbers.
Color as_color(const Value& value, std::string_view what) {
  if (value.is_text()) return parse_color(value.text());
  const auto is_channel = [](const Value& item) {
    return item.is_number() && item.number() >= 0 && item.number() <= 1;
  };
  if (!value.is_list() || value.items().size() != 3 ||
      !std::all_of(value.items().begin(), value.items().end(), is_channel))
    wrong_kind(value, what, "a colour such as \"#c8b8a0\", or a list of three numbers from 0 to 1");
  return {value.items()[0].number(), value.items()[1].number(), value.items()[2].number()};
}

// A number makes the material glow in its own colour, with that strength.
void set_emission(Appearance& look, const Value& value, std::string_view what) {
  constexpr double strongest = 1e6;
  const bool is_strength = value.is_number() || value.is_boolean();
  if (is_strength && !(value.number() >= 0 && value.number() <= strongest))
    wrong_kind(value, what, "a colour, or a strength from 0 to 1,000,000");
  const Vec3 light =
      is_strength ? to_linear(look.color).color * value.number() : to_linear(as_color(value, what)).color;
  look.emission = {static_cast<float>(light.x), static_cast<float>(light.y), static_cast<float>(light.z)};
  if (is_strength && look.emits()) look.emissive_image = look.image;
}

// What `color` and `texture` work out once for each set of arguments.
struct Chosen {
  const Material* material = nullptr;
  std::optional<Appearance> to_define;  // for a named material
  std::string warning;
};

Chosen choose(Visit& visit, const Value& name, const std::string& usual_name, const Appearance& look) {
  Palette& palette = visit.model().palette;
  if (name.is_none()) return {&palette.fixed_material(usual_name, look)};
  return {&palette.named_material(name.text()), look};
}

const Material& use(Visit& visit, const Chosen& chosen) {
  if (!chosen.warning.empty()) visit.warn(chosen.warning);
  if (chosen.to_define) visit.define(*chosen.material, *chosen.to_define);
  return *chosen.material;
}

Appearance plain_appearance(const Arguments& a) {
  Appearance look{color_of(a), a.number(3), a.number(4), a.number(5)};
  if (a.has(6)) set_emission(look, a[6], "emissive of color");
  look.is_two_sided = a.flag(7);
  return look;
}

std::string check_color(const Arguments& arguments) {
  color_of(arguments);
  if (arguments.has(6)) plain_appearance(arguments);
  return "";
}

void color(Visit& visit) {
  const Arguments& a = visit.arguments;
  const auto find = [&] {
    const Appearance look = plain_appearance(a);
    return choose(visit, a[8], "color_" + hex_color(look.color), look);
  };
  set_material(visit.shape, use(visit, visit.remember(find, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8])));
}

// The places of the arguments of `texture`.
namespace of_texture {
enum : std::uint8_t {
  file,
  w,
  h,
  name,
  tint,
  normal,
  emissive,
  two_sided,
  filter,
  roughness,
  metallic,
  along,
  angle,
  offset
};
}

bool names_image(const Value& value) { return value.is_text() && !value.text().starts_with('#'); }

// Whether a string argument is the second of its two choices.
bool is_second_choice(const Value& value, std::string_view what, std::string_view first, std::string_view second) {
  if (value.is_none() || value.text() == first) return false;
  if (value.text() != second) wrong_kind(value, what, fmt::format(R"("{}" or "{}")", first, second));
  return true;
}

ImageLayout layout_of(const Arguments& a) {
  const auto [sine, cosine] = sine_cosine(a.number(of_texture::angle));
  const Vec2 offset = a.has(of_texture::offset) ? as_vec2(a[of_texture::offset], "offset of texture") : Vec2();
  if (!(length(offset) <= 1e6)) wrong_kind(a[of_texture::offset], "offset of texture", "at most 1,000,000 repeats");
  return {is_second_choice(a[of_texture::along], "along of texture", "world", "scope"), {cosine, sine}, offset};
}

// `find(name)` gives the image of that name, or null.
template <class Find>
Appearance textured_appearance(const Arguments& a, const Find& find) {
  using namespace of_texture;
  Appearance look{.image = find(a.text(file))};
  if (look.image != nullptr) look.color = {1, 1, 1};
  if (a.has(tint)) look.color = as_color(a[tint], "tint of texture");
  look.is_two_sided = a.flag(two_sided);
  look.sampling.is_nearest = is_second_choice(a[filter], "filter of texture", "linear", "nearest");

  if (a[normal].is_text()) {
    look.normal_image = find(a.text(normal));
  } else if (a.has(normal) && !a[normal].is_boolean()) {
    wrong_kind(a[normal], "normal of texture", "the name of an image, or true");
  } else if (a.has(normal) && a[normal].truth()) {
    const std::filesystem::path path = a.text(file);
    look.normal_image = find((path.parent_path() / path.stem() += "_normal" + path.extension().string()).string());
  }

  if (names_image(a[emissive])) {
    look.emissive_image = find(a.text(emissive));
    if (look.emissive_image != nullptr) look.emission = {1, 1, 1};
  } else if (a.has(emissive)) {
    set_emission(look, a[emissive], "emissive of texture");
  }

  const auto set_fraction = [&](const Value& value, std::string_view what, double& factor, const Image*& image) {
    if (value.is_text()) {
      if ((image = find(value.text())) != nullptr) factor = 1;
    } else if (value.is_number() && value.number() >= 0 && value.number() <= 1) {
      factor = value.number();
    } else {
      wrong_kind(value, what, "a number from 0 to 1, or the name of an image");
    }
  };
  set_fraction(a[roughness], "roughness of texture", look.roughness, look.roughness_image);
  set_fraction(a[metallic], "metallic of texture", look.metallic, look.metallic_image);
  return look;
}

std::string check_texture(const Arguments& arguments) {
  textured_appearance(arguments, [](const std::string& /*name*/) -> const Image* { return nullptr; });
  layout_of(arguments);
  return "";
}

void texture(Visit& visit) {
  using namespace of_texture;
  using of_texture::along;
  const Arguments& a = visit.arguments;
  const auto find = [&] {
    std::string warning;
    const Appearance look = textured_appearance(a, [&](const std::string& wanted) {
      const Library::FoundImage found = visit.find_image(wanted);
      if (warning.empty()) warning = found.warning;
      return found.image;
    });
    Chosen chosen = choose(visit, a[name], std::filesystem::path(a.text(file)).stem().string(), look);
    chosen.warning = std::move(warning);
    return chosen;
  };
  const Chosen& chosen = visit.remember(find, a[file], a[name], a[tint], a[normal], a[emissive], a[two_sided],
                                        a[filter], a[roughness], a[metallic]);
  set_material(visit.shape, use(visit, chosen), {1 / a.number(w), 1 / a.number(h)}, true);
  if (!a.has(along) && a.number(angle) == 0 && !a.has(offset)) return;
  const auto find_layout = [&] {
    const ImageLayout layout = layout_of(a);
    return layout == ImageLayout() ? nullptr : &visit.model().palette.layout(layout);
  };
  visit.shape.layout = visit.remember(find_layout, a[along], a[angle], a[offset]);
}

void uv_cell(Visit& visit) {
  const Arguments& a = visit.arguments;
  Shape& shape = visit.shape;
  shape.uv_start = {a.number(0), a.number(1)};
  shape.uv_size = Vec2{a.number(2), a.number(3)} - shape.uv_start;
  shape.uv_scale = {1, 1};
  shape.is_projected = false;
  shape.is_repainted = shape.is_repainted || shape.material != nullptr;
}

}  // namespace

std::vector<Operation> material_operations() {
  constexpr auto change = Operation::Kind::change;
  return all_at_any_size({
      {change,
       "add_material(name: text, r, g, b)",
       {"Gives the subtree a named material, with a colour from 0 to 1. A name is one material in the whole model: the "
        "last visit in depth-first order decides its value.",
        R"(add_material("stone", 0.6, 0.6, 0.55) box())"},
       add_material,
       {check_channels}},
      {change,
       "add_texture(name: textured, file: image, su, sv)",
       {"The same with an image, which repeats su times across the shape's texture range and sv times up it.",
        R"(add_texture("wall", "brick.jpg", 4, 2) box())"},
       add_texture},
      {change,
       "color(r: color, g: fraction?, b: fraction?, alpha: fraction = 1, metallic: fraction = 0, roughness: fraction = "
       "0.9, emissive: any = none, two_sided: flag = 0, name: text = none)",
       {"A colour for this subtree alone: three sRGB numbers from 0 to 1, or one string `\"#rrggbb\"`. `emissive` is "
        "the colour that it glows in, or a strength for its own. With a `name` it is a named material, as in "
        "`add_material`.",
        R"(color("#304860", roughness = 0.2) box())"},
       color,
       {check_color}},
      {change,
       "texture(file: image, w: positive, h: positive, name: textured?, tint: any = none, normal: any = none, "
       "emissive: any = none, two_sided: flag = 0, filter: text = \"linear\", roughness: any = 0.9, metallic: any = 0, "
       "along: text = \"world\", angle = 0, offset: any = [0, 0])",
       {"An image for this subtree alone, which repeats every w by h units. It lies upright and still in the world, "
        "so it runs on across all faces in one plane. With a `name` it is a named material, as in `add_texture`. "
        "[Materials](assets.md#materials) explains the other arguments.",
        R"(texture("brick.jpg", 2, 2, normal = true) box())"},
       texture,
       {check_texture}},
      {change,
       "uv_cell(u0, v0, u1, v1)",
       {"Sets the texture range to one cell of an atlas or a trim sheet, which then fills each face once. The image's "
        "lower left corner is (0, 0). Put it after the material.",
        R"(texture("brick.jpg", 1, 1) uv_cell(0, 0.5, 0.5, 1) box())"},
       uv_cell},
  });
}

}  // namespace sgen
