// From a code to its JSON description. docs/formats.md defines the form.
#pragma once

#include <nlohmann/json.hpp>

#include <intcodes/intcodes.hpp>

namespace intcodes::detail {

using json_tree = nlohmann::ordered_json;

/// A number if every JSON reader will keep it exact, and a string otherwise.
inline json_tree to_tree(const bigint& x) {
  if (x.abs().bits() > 53) return (x.negative() ? "-" : "") + to_decimal(x.abs());
  const auto value = static_cast<std::int64_t>(x.abs().low());
  return x.negative() ? -value : value;
}

template <std::invocable<std::size_t> Entry>
json_tree list_of(std::size_t count, const Entry& entry) {
  json_tree list = json_tree::array();
  for (std::size_t i = 0; i < count; ++i) list.push_back(entry(i));
  return list;
}

template <class Number>
json_tree to_tree(const std::vector<Number>& values) {
  return list_of(values.size(), [&](std::size_t i) { return to_tree(values[i]); });
}

inline json_tree word_tree(const alphabet& moduli, const limb* word) {
  return list_of(moduli.size(),
                 [&](std::size_t i) { return to_tree(natural(moduli.symbol(word, i))); });
}

inline json_tree to_tree(const alphabet& moduli) {
  return word_tree(moduli, moduli.all_limbs().data());
}

inline json_tree groups_tree(const grouped_codec& code) {
  return list_of(code.groups().size(),
                 [&](std::size_t g) { return to_tree(code.groups()[g]->moduli()); });
}

inline json_tree describe(const codec& code);

inline json_tree describe_listed(const codec& code) {
  const auto* listed = dynamic_cast<const explicit_codec*>(&code);
  if (listed == nullptr && !codebook::can_hold(code)) {
    reject({"a code of your own type is written as a list of its words, and this one has ",
            code.size()});
  }
  if (listed != nullptr && listed->lists_integers()) {
    return {{"type", "residue"},
            {"moduli", to_tree(code.moduli())},
            {"messages", list_of(code.size().low(), [&](std::size_t m) {
               return to_tree(natural(listed->integer(m)));
             })}};
  }
  return {{"type", "explicit"},
          {"moduli", to_tree(code.moduli())},
          {"codewords", list_of(code.size().low(), [&](limb m) {
             return word_tree(code.moduli(), code.codeword(natural(m)).data());
           })}};
}

inline json_tree describe_tamo_barg(const tamo_barg_codec& code) {
  const tamo_barg_parameters& given = code.parameters();
  json_tree tree{
      {"type", "tamo_barg"},
      {"groups", groups_tree(code)},
      {"lambda", to_tree(std::vector<natural>(given.lambda.begin(), given.lambda.end()))},
      {"limits", list_of(given.limits.size(), [&](std::size_t j) {
         return given.limits[j] ? to_tree(*given.limits[j]) : json_tree();
       })}};
  if (given.ceiling) tree["ceiling"] = to_tree(*given.ceiling);
  return tree;
}

inline json_tree describe_rearranged(const rearranged_codec& code) {
  const json_tree base = describe(*code.base().code);
  if (code.constants().empty())
    return {{"type", "punctured"}, {"base", base}, {"positions", code.dropped()}};
  const alphabet added = code.moduli().select(code.constants());
  std::vector<limb> symbols(added.height());
  gather_rows({code.blank().data(), 1}, code.moduli().rows_of(code.constants()),
              {symbols.data(), 1}, 1);
  return {{"type", "padded"},
          {"base", base},
          {"positions", code.constants()},
          {"moduli", to_tree(added)},
          {"symbols", word_tree(added, symbols.data())}};
}

inline json_tree describe(const codec& code) {
  if (const auto* c = dynamic_cast<const range_codec*>(&code)) {
    return {{"type", c->map().coprime() ? "cr" : "residue"},
            {"moduli", to_tree(c->moduli())},
            {"size", to_tree(c->size())}};
  }
  if (const auto* c = dynamic_cast<const product_codec*>(&code)) {
    return {{"type", "product"}, {"factors", list_of(c->factors().size(), [&](std::size_t k) {
                                    return describe(*c->factors()[k].code);
                                  })}};
  }
  if (const auto* c = dynamic_cast<const concatenated_codec*>(&code)) {
    json_tree tree{{"type", "concatenated"},
                   {"outer", describe(*c->outer().code)},
                   {"inner", describe(*c->inner().code)}};
    if (!c->map().empty()) tree["inner_map"] = to_tree(c->map());
    return tree;
  }
  if (const auto* c = dynamic_cast<const lattice_codec*>(&code)) {
    return {{"type", "lattice_tamo_barg"},
            {"groups", groups_tree(*c)},
            {"basis",
             list_of(c->forms().size(), [&](std::size_t j) { return to_tree(c->forms()[j]); })},
            {"limits", to_tree(c->limits())},
            {"multiplier", to_tree(c->multiplier())}};
  }
  if (const auto* c = dynamic_cast<const local_parity_codec*>(&code)) {
    const auto group = [&](std::size_t g) {
      return json_tree{{"size", c->layout()[g].size},
                       {"parities", to_tree(c->layout()[g].parities)}};
    };
    return {{"type", "local_parity"},
            {"base", describe(*c->base().code)},
            {"groups", list_of(c->layout().size(), group)}};
  }
  if (const auto* c = dynamic_cast<const affine_codec*>(&code)) {
    return {{"type", "affine"},
            {"base", describe(*c->base().code)},
            {"scale", to_tree(c->scale())},
            {"shift", to_tree(c->shift())}};
  }
  if (const auto* c = dynamic_cast<const tamo_barg_codec*>(&code)) return describe_tamo_barg(*c);
  if (const auto* c = dynamic_cast<const rearranged_codec*>(&code)) return describe_rearranged(*c);
  return describe_listed(code);
}

}  // namespace intcodes::detail
