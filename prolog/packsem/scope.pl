:- module(packsem_scope,
          [ scope_readings/3            % +Description, -Formula, -Readings
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module('../packsem', [packed_count/2]).
:- use_module(core/errors).
:- use_module(core/native, []).
:- use_module(core/tracing).

/** <module> All scopings of an underspecified formula, packed

A description gives the pieces of a formula, and says only which must be below which.
Here is "every man saw a hill":

    ?- scope_readings([ a:every(x, man(x), h1), b:some(y, hill(y), h2), c:see(x, y),
                        leq(c, h1), leq(c, h2) ], Formula, Readings),
       Readings.
    Formula = every(x, man(x), some(y, hill(y), see(x, y))) ;
    Formula = some(y, hill(y), every(x, man(x), see(x, y))).

The queries of library(packsem) count, filter and sample the scopings without listing them.

@see Alexander Koller and Stefan Thater, "The Evolution of Dominance Constraint
     Solvers", ACL Workshop on Software 2005.
*/

%!  scope_readings(+Description:list, -Formula, -Readings) is semidet.
%
%   Formula is what all readings of Description have in common, and Readings a dEnv/3
%   goal that binds the rest. Fails if there is none.
%
%   Description is a list of Label:Fragment and leq(Label, Upper). Labels and holes are
%   atoms or variables, and are not bound. A hole is an Upper that labels nothing; one
%   that is in no fragment is the top. A label inside a fragment stands for its own
%   fragment, and fragments with the same label are conjoined in order with `,`/2. A
%   reading plugs each other label into one hole or the top, one label to each, so that
%   every Label is at or below its Upper.
%
%   @error existence_error(label, Label) if a constraint's Label has no fragment.
%   @error permission_error(repeat, Kind, Name) if a `label` or a `hole` is in two places.
%   @error domain_error(acyclic_label, Label) if Label is inside its own fragment.

scope_readings(Description, Formula, Readings) :-
    must_be(list, Description),
    must_be_acyclic(Description),
    maplist(must_be_item, Description),
    term_variables(Description, Variables),
    packsem_native:pack_scope(Variables-Description, Shared, Outcome),
    (   Outcome = packed(Semantics, Name, Env, Vars)
    ->  ( Shared == [] -> Common = Semantics ; Semantics = '$part'(Common, Shared) ),
        Found = dEnv(Name, Env, Vars),
        (   var(Formula),
            \+ attvar(Formula)
        ->  Formula = Common
        ;   Formula = Common,
            \+ packed_count(Found, 0)
        ),
        Readings = Found
    ;   fault(Outcome, Formal, Message),
        throw(error(Formal, context(scope_readings/3, Message)))
    ).

must_be_item(Label:_) =>
    must_be_name(Label).
must_be_item(leq(Label, Upper)) =>
    must_be_name(Label),
    must_be_name(Upper).
must_be_item(Item) =>
    must_be(nonvar, Item),
    throw(error(type_error(fragment_or_constraint, Item),
                context(scope_readings/3, 'write Label:Fragment or leq(Label, Upper)'))).

must_be_name(Name) :-
    (   atom(Name)
    ->  true
    ;   var(Name)
    ->  true
    ;   throw(error(type_error(label, Name),
                    context(scope_readings/3, 'labels and holes are atoms or variables')))
    ).

fault(missing_label(Label), existence_error(label, Label), 'it has no fragment').
fault(repeated_label(Label), permission_error(repeat, label, Label), 'it is in two places').
fault(repeated_hole(Hole), permission_error(repeat, hole, Hole), 'it is in two places').
fault(cyclic_label(Label), domain_error(acyclic_label, Label), 'it is inside its own fragment').
