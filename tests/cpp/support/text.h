// Terms to and from text, in Prolog's canonical syntax without quotes: f(X,g(a),h()).
#pragma once

#include <algorithm>
#include <cctype>
#include <map>
#include <mutex>
#include <shared_mutex>
#include <string>
#include <vector>

#include "term/heap.h"

namespace packsem::test {

using Texts = std::vector<std::string>;

// Readers share the lock, so that ThreadSanitizer sees no order between them.
class Names {
 public:
  static uint64_t number_of(const std::string& name) {
    Names& all = instance();
    {
      const std::shared_lock lock(all.mutex_);
      if (const auto known = all.numbers_.find(name); known != all.numbers_.end()) {
        return known->second;
      }
    }
    const std::unique_lock lock(all.mutex_);
    const auto [entry, is_new] = all.numbers_.emplace(name, all.names_.size());
    if (is_new) all.names_.push_back(name);
    return entry->second;
  }
  static std::string name_of(uint64_t number) {
    const std::shared_lock lock(instance().mutex_);
    return instance().names_.at(number);
  }

 private:
  static Names& instance() {
    static Names names;
    return names;
  }

  std::shared_mutex mutex_;
  Texts names_ = {""};  // 0 is the core's own
  std::map<std::string, uint64_t> numbers_;
};

inline Term atom(const std::string& name) { return Term::constant(Names::number_of(name)); }
inline Functor functor(const std::string& name, size_t arity) {
  return {Names::number_of(name), arity};
}
inline bool names_variable(const std::string& name) { return std::isupper(name[0]) != 0; }

// Terms separated by commas or spaces, which share their variables.
inline std::vector<Term> read_terms(Heap& heap, const std::string& text) {
  std::map<std::string, Term> variables;
  std::vector<Term> terms;
  std::vector<std::pair<std::string, size_t>> open;  // a name, and where its arguments start
  for (size_t at = 0; at < text.size();) {
    const size_t end = std::min(text.find_first_of("(), ", at), text.size());
    const std::string name = text.substr(at, end - at);
    at = end + 1;
    if (text[end] == '(') {
      open.emplace_back(name, terms.size());
    } else if (names_variable(name)) {
      terms.push_back(variables.emplace(name, heap.variable()).first->second);
    } else if (!name.empty()) {
      terms.push_back(atom(name));
    }
    if (text[end] != ')') continue;
    const size_t first = open.back().second;
    const Term compound =
        heap.compound(functor(open.back().first, terms.size() - first), terms.data() + first);
    open.pop_back();
    terms.resize(first);
    terms.push_back(compound);
  }
  return terms;
}

inline Term read_term(Heap& heap, const std::string& text) { return read_terms(heap, text).at(0); }

inline constexpr size_t kLongestText = 500;

// Variants give the same text. A long or cyclic term is cut off after kLongestText characters.
inline std::string show(Term term) {
  std::string text;
  std::map<Cell, size_t> variables;
  std::vector<std::pair<Term, uint32_t>> open;  // a compound, and its next argument
  for (term = term.resolved(); text.size() < kLongestText;) {
    if (term.is_variable()) {
      const size_t number = variables.emplace(term.bits(), variables.size()).first->second;
      text += number < 26 ? std::string(1, 'A' + number) : "V" + std::to_string(number);
    } else if (term.is_compound()) {
      text += Names::name_of(term.functor().name()) + "(";
      open.emplace_back(term, 0);
    } else {
      text += Names::name_of(term.value());
    }
    for (; !open.empty() && open.back().second == open.back().first.arity(); open.pop_back()) {
      text += ')';
    }
    if (open.empty()) break;
    if (open.back().second > 0) text += ',';
    term = open.back().first.arg(open.back().second++);
  }
  return text;
}

inline bool is_cut_off(const std::string& text) { return text.size() >= kLongestText; }

// The text with its variables named as show() names them.
inline std::string normal(const std::string& text) {
  Heap heap;
  return show(read_term(heap, text));
}

template <class T>
std::vector<T> sorted(std::vector<T> values) {
  std::sort(values.begin(), values.end());
  return values;
}

}  // namespace packsem::test
