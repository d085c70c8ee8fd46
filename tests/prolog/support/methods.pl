:- module(methods,
          [ method/1,                   % ?Method
            method_options/2,           % +Method, -Options
            phrase_by/4,                % +Method, :NonTerminal, +List, ?Rest
            call_by/4,                  % +Method, :Goal, +Readings0, -Readings
            filter_by/5                 % +Method, :Test, @Term, +Readings0, -Readings
          ]).
:- use_module(library(lists)).
:- use_module(library(packsem)).

/** <module> The library's predicates by one method, which the default route might not take

A Method is `default`, `engines` for the default route without Prolog's first try, or a value of the
internal option '$method'/1. Where that does not apply, the call throws packsem_passes(Why).
*/

:- meta_predicate
    phrase_by(+, //, +, ?),
    call_by(+, 0, +, -),
    filter_by(+, 1, ?, +, -).

%!  method(?Method) is nondet.
%
%   Method parses sentences, and is not `default`.

method(prolog(try)).
method(prolog(all)).
method(chart(Table, Packer)) :-
    member(Table, [earley, cky]),
    member(Packer, [general, direct, flat]).
method(interpreter(default)).
method(interpreter(always_split)).
method(engines).

%!  method_options(+Method, -Options:list) is det.

method_options(default, Options) => Options = [].
method_options(engines, Options) => Options = ['$first'(chart(features))].
method_options(Method, Options) => Options = ['$method'(Method)].

%!  phrase_by(+Method, :NonTerminal, +List:list, ?Rest:list) is nondet.

phrase_by(default, NonTerminal, List, Rest) =>
    packed_phrase(NonTerminal, List, Rest).
phrase_by(Method, NonTerminal, List, Rest) =>
    method_options(Method, Options),
    packsem_in_order:phrase_in_order(NonTerminal, List, Rest, Options).

%!  call_by(+Method, :Goal, +Readings0, -Readings) is semidet.

call_by(default, Goal, Readings0, Readings) =>
    packed_call(Goal, Readings0, Readings).
call_by(Method, Goal, Readings0, Readings) =>
    packsem_calls:call_on_readings(Goal, Readings0, Readings, ['$method'(Method)]).

%!  filter_by(+Method, :Test, @Term, +Readings0, -Readings) is semidet.

filter_by(default, Test, Term, Readings0, Readings) =>
    packed_filter(Test, Term, Readings0, Readings).
filter_by(Method, Test, Term, Readings0, Readings) =>
    packsem_calls:filter_readings(Test, Term, Readings0, Readings, ['$method'(Method)]).
