:- module(check_layers, [check_layers/0]).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(prolog_xref)).

/** <module> Check that the folders of prolog/packsem use each other one way only
*/

% Each may use those before it. The public modules are in none, and may use all.
layers([core, input, program, goals, grammar, parse, query, scope, lattice, explain, draw]).

%!  check_layers is det.
%
%   Prints an error for each import or call against the order, and for each call of clause/2,3
%   outside `program`. Run it from the top of the pack.

check_layers :-
    findall(File,
            ( directory_member(prolog, Path, [recursive(true), extensions([pl])]),
              absolute_file_name(Path, File),
              xref_source(File, [silent(true), register_called(all)])
            ),
            Files),
    forall(( member(File, Files), fault(File, Fault) ),
           print_message(error, format('~w ~w', [File, Fault]))).

fault(File, Fault) :-
    rank(File, Rank),
    (   xref_uses_file(File, _, Used)
    ;   xref_called(File, Module:_, _),
        atom(Module),
        xref_module(Used, Module)
    ),
    rank(Used, Higher),
    Higher > Rank,
    atom_concat('uses a later layer: ', Used, Fault).
fault(File, 'reads clauses itself') :-
    \+ folder(File, program),
    member(Goal, [clause(_, _), clause(_, _, _), '$clause'(_, _, _, _)]),
    xref_called(File, Goal, _).
fault(File, 'is in no known layer') :-
    \+ rank(File, _).

rank(File, Rank) :-
    absolute_file_name(prolog, Top),
    sub_atom(File, 0, _, _, Top),
    folder(File, Folder),
    layers(Layers),
    ( memberchk(Folder, [prolog, packsem]) -> length(Layers, Rank) ; nth0(Rank, Layers, Folder) ).

folder(File, Name) :-
    file_directory_name(File, Directory),
    file_base_name(Directory, Name).
