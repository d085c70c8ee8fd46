:- module(grammar_files,
          [ load_grammar/2,             % +File, -Module
            sentences/2,                % +Module, -Sentences
            pack_sentence/2,            % +Module, +Words
            source_rules/2              % +Module, -Rules
          ]).
:- use_module(library(packsem)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(readutil)).

/** <module> Grammar files: modules with start//1 and sentence(Count, Words)
*/

load_grammar(File, Module) :-
    absolute_file_name(File, Path),
    use_module(Path, []),
    module_property(Module, file(Path)),
    forall(member(Needed, [start/3, sentence/2]),
           (   current_predicate(Module:Needed)
           ->  true
           ;   existence_error(procedure, Module:Needed)
           )).

sentences(Module, Sentences) :- findall(Words, Module:sentence(_, Words), Sentences).

%!  pack_sentence(+Module, +Words) is det.
%
%   Packs the readings, if there are any, and drops them.

pack_sentence(Module, Words) :- ignore(packed_semantics(Module:start(_), Words, _)).

%!  source_rules(+Module, -Rules:list) is det.
%
%   The `-->` terms in the file of Module.

source_rules(Module, Rules) :-
    module_property(Module, file(Path)),
    read_file_to_terms(Path, Terms, [module(Module), encoding(utf8)]),
    findall((Head --> Body), member((Head --> Body), Terms), Rules).
