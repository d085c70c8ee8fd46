// Textbook operations on the text of terms, which share no code with the core.
#pragma once

#include <optional>

#include "cpp/support/text.h"

namespace packsem::test::naive {

// The subterm that starts at `start`.
inline std::string term_at(const std::string& text, size_t start) {
  size_t end = start;
  for (int depth = 0; end < text.size(); ++end) {
    if (depth == 0 && (text[end] == ',' || text[end] == ')')) break;
    depth += text[end] == '(' ? 1 : text[end] == ')' ? -1 : 0;
  }
  return text.substr(start, end - start);
}

// The rest is for terms whose names are single letters, each with one arity.

struct Unifier {
  enum Outcome { kUnified, kClash, kCyclic } outcome;
  std::string term;
};

// Robinson's algorithm: remove the first disagreement until there is none.
inline Unifier unify(std::string a, std::string b) {
  while (a != b) {
    const size_t at = std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
    std::string variable = term_at(a, at);
    std::string value = term_at(b, at);
    if (!names_variable(variable)) std::swap(variable, value);
    if (!names_variable(variable)) return {Unifier::kClash, ""};
    if (value.find(variable) != std::string::npos) return {Unifier::kCyclic, ""};
    for (std::string* text : {&a, &b}) {
      for (size_t place; (place = text->find(variable)) != std::string::npos;) {
        text->replace(place, 1, value);
      }
    }
  }
  return {Unifier::kUnified, a};
}

// Plotkin's algorithm: one variable for each column of subterms that disagree.
inline std::string generalise(Texts terms) {
  std::string general;
  std::map<Texts, size_t> variables;
  while (!terms[0].empty()) {
    const char next = terms[0][0];
    const bool agree =
        std::all_of(terms.begin(), terms.end(), [&](auto& term) { return term[0] == next; });
    Texts column;
    for (std::string& term : terms) {
      column.push_back(agree ? term.substr(0, 1) : term_at(term, 0));
      term.erase(0, column.back().size());
    }
    general +=
        agree ? column[0]
              : "V" + std::to_string(variables.emplace(column, variables.size()).first->second);
  }
  return general;
}

// What the variables of the pattern stand for, in the order of their first occurrence.
inline std::optional<Texts> match(const std::string& pattern, const std::string& term) {
  std::map<char, std::string> bindings;
  Texts values;
  size_t at = 0;
  for (const char wanted : pattern) {
    if (std::isupper(wanted) == 0) {
      if (term[at++] != wanted) return std::nullopt;
      continue;
    }
    const std::string value = term_at(term, at);
    const auto [binding, is_new] = bindings.emplace(wanted, value);
    if (binding->second != value) return std::nullopt;
    if (is_new) values.push_back(value);
    at += value.size();
  }
  return values;
}

}  // namespace packsem::test::naive
