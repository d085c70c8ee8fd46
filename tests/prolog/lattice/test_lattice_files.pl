:- module(test_lattice_files, []).
:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module(library(packsem/lattice)).
:- use_module('../support/checks').
:- use_module(lattice_paths).
:- if(exists_source(library(zlib))).
:- use_module(library(zlib)).
:- endif.

/** <module> read_lattice/2,3: what a file means, and what is said of a broken one */

% A text is given as its lines.
reads(Lines, Wanted) :-
    reads(Lines, [], Wanted).

reads(Lines, Options, Wanted) :-
    atomic_list_concat(Lines, '\n', Text),
    read_lattice(string(Text), Lattice, Options),
    has_paths(Lattice, Wanted).

has_paths(Lattice, Wanted) :-
    findall(Tokens-Weight, lattice_path(Lattice, Tokens, Weight), Paths),
    msort(Paths, Got),
    ( maplist(same_path, Got, Wanted) -> true ; expect(Got, Wanted) ).

same_path(Tokens-Weight, Tokens-Wanted) :-
    abs(Weight-Wanted) < 1e-9.

rejects(Lines, Line, Cause) :-
    rejects(Lines, [], Line, Cause).

rejects(Lines, Options, Line, Cause) :-
    atomic_list_concat(Lines, '\n', Text),
    Goal = read_lattice(string(Text), _, Options),
    catch(( Goal, Got = accepted ), error(syntax_error(lattice(Why)), file(_, At, _, _)),
          Got = At-Why),
    expect(Got, Line-Cause),
    format(string(Start), "<string>:~d: Cannot read the lattice: ", [Line]),
    message_contains(Goal, [Start]).

with_file(Extension, Writing, Text, File, Goal) :-
    setup_call_cleanup(( tmp_file(lattice, Base), file_name_extension(Base, Extension, File) ),
                       ( write_file(File, Writing, Text), call(Goal) ),
                       delete_file(File)).

write_file(File, Writing, Text) :-
    ( Writing == gzip -> gzopen(File, write, Out) ; open(File, write, Out, Writing) ),
    call_cleanup(write(Out, Text), close(Out)).

one_word(Spelled, Word) :-
    atom_concat('J=0 S=0 E=1 a=-1 W=', Spelled, Link),
    reads([Link], [[Word]-(-1)]).

:- begin_tests(slf_files).

test(words_on_links, Lattice == lattice(0, [2], [arc(0,1,[a],-3), arc(1,2,[b],0)])) :-
    read_lattice(string("VERSION=1.0\nN=3 L=2\nI=0 t=0.0\nI=1\nI=2\n\c
                         J=0 S=0 E=1 W=a v=1 a=-1 l=-2 d=:x,0.1:\nJ=1 S=1 E=2 W=b\n"), Lattice).
test(words_on_nodes_with_the_start_and_their_scores) :-
    reads(['I=0 W=a a=-1', 'I=1 W=b a=-2', 'I=2 W=c', 'J=0 S=0 E=1', 'J=1 S=1 E=2', 'J=2 S=0 E=2'],
          [[a,b,c]-(-3), [a,c]-(-1)]).
test(word_on_both_is_read_once) :-
    reads(['I=0', 'I=1 W=a', 'J=0 S=0 E=1 W=a'], [[a]-0]).
test(any_order_of_lines_and_fields) :-
    forall(permutation(['N=2 L=1', 'lmscale=2', 'I=0', 'WORD=a I=1', 'l=-1 END=1 J=0 START=0'],
                       Lines),
           reads(Lines, [[a]-(-2)])).
test(numbers_with_gaps) :-
    reads(['N=2 L=1', 'I=10', 'I=5 W=a', 'J=7 S=10 E=5'], [[a]-0]).
test(null_words_and_sentence_marks) :-
    forall(member(Word, ['!NULL', '<s>', '</s>', '!ENTER', '!EXIT', '!SENT_START', '!SENT_END']),
           ( atom_concat('J=0 S=0 E=1 W=', Word, Link), reads([Link], [[]-0]) )),
    reads(['J=0 S=0 E=1 W=<sil>'], [null_words(['<sil>'])], [[]-0]).
test(quotes_and_escapes) :-
    forall(member(Spelled-Word,
                  [ '"new york"'-'new york', '\'a "b"\''-'a "b"', 'don\'t'-'don\'t', '\'em'-'\'em',
                    '\\\'em'-'\'em', '\\"'-'"', 'a\\ b'-'a b', 'caf\\303\\251'-café, '"é"'-é,
                    'a=b'-'a=b', '42'-'42', 'c#'-'c#', 'a # a comment'-a
                  ]),
           one_word(Spelled, Word)).
test(scales_and_penalty) :-
    Lines = ['acscale=0.5 lmscale=10 prscale=2 wdpenalty=-4', 'J=0 S=0 E=1 W=a a=-2 l=-1 r=-3',
             'J=1 S=1 E=2 W=!NULL l=-1'],
    reads(Lines, [[a]-(-31)]),
    reads(Lines, [lmscale(1), wdpenalty(0), acscale(1)], [[a]-(-10)]).
test(ngram_score) :-
    reads(['lmscale=2', 'J=0 S=0 E=1 W=a n=-1', 'J=1 S=0 E=1 W=b n=-1 l=-3'], [[a]-(-2), [b]-(-6)]),
    reads(['ngscale=5', 'J=0 S=0 E=1 W=a n=-1 l=-3'], [[a]-(-8)]).
test(log_base_leaves_the_penalty_alone) :-
    reads(['base=10 wdpenalty=-1', 'J=0 S=0 E=1 W=a a=-2'], [[a]-(log(0.01)-1)]).
test(probabilities) :-
    reads(['base=0', 'J=0 S=0 E=1 W=a a=0.5 l=0.5', 'J=1 S=0 E=1 W=b a=0'], [[a]-log(0.25)]).
test(numbers_as_c_writes_them) :-
    forall(member(Text-Value,
                  ['-.5'-(-0.5), '5.'-5, '+2'-2, '1E2'-100, '-1e-02'-(-0.01), '1.e1'-10]),
           ( atom_concat('J=0 S=0 E=1 W=a a=', Text, Link), reads([Link], [[a]-Value]) )).
test(named_start_and_end) :-
    reads(['start=1 end=2', 'J=0 S=0 E=2 W=a', 'J=1 S=1 E=2 W=b', 'J=2 S=1 E=3 W=c'], [[b]-0]).
test(one_node) :- reads(['N=1 L=0', 'I=0 W=a'], [[a]-0]).
test(sub_lattices) :-
    reads(['SUBLAT=digit', 'N=2 L=2', 'J=0 S=0 E=1 W=one l=-1', 'J=1 S=0 E=1 W=two', '.',
           'N=2 L=1', 'I=0 L=digit', 'I=1 L=digit', 'J=0 S=0 E=1'],
          [[one,one]-(-2), [one,two]-(-1), [two,one]-(-1), [two,two]-0]).

test(broken, forall(member(Lines-Line-Cause,
    [ ['N=2 L=1', 'I=0', 'I=1', 'J=0 S=0 E=7 W=a']-4-no_such_node(7),
      ['N=2 L=1', 'J=0 S=2 E=1 W=a']-2-no_such_node(2),
      ['start=9', 'I=0', 'I=1', 'J=0 S=0 E=1 W=a']-1-no_such_node(9),
      ['# cut short', 'N=2 L=2', 'J=0 S=0 E=1 W=a']-2-count(link, 2, 1),
      ['N=3 L=1', 'I=0', 'I=1', 'J=0 S=0 E=1 W=a']-1-count(node, 3, 2),
      ['J=0 S=0 E=1 W=a', 'J=0 S=1 E=2 W=b']-2-repeated(link, 0),
      ['J=0 S=0 E=1 W=a W=b']-1-repeated(field, 'W'),
      ['lmscale=1', '', 'lmscale=2', 'J=0 S=0 E=1 W=a']-3-repeated(field, lmscale),
      ['J=0 S=0 E=1 W=a a=-1,5']-1-not_a_number(a, "-1,5"),
      ['J=0 S=0 E=1 W=a a=0x10']-1-not_a_number(a, "0x10"),
      ['J=0 S=0 E=1 W=a a=nan']-1-not_a_number(a, "nan"),
      ['J=0 S=-1 E=1 W=a']-1-not_an_integer('S', "-1"),
      ['J=0 S=0 W=a']-1-no_value('E'),
      ['J=0 S=0 E=1 W=']-1-no_value('W'),
      ['J=0 S=0 E=1 W=new york']-1-not_a_field("york"),
      ['J=0 S=0 E=1 W="new a=-1']-1-open_quote,
      ['J=0 S=0 E=1 W=a\\18']-1-escape,
      ['J=0 S=0 E=1 W=caf\\351']-1-not_utf8,
      ['J=0 S=0 E=1 w=a']-1-misspelt_field(w, 'W'),
      ['LMSCALE=2']-1-misspelt_field('LMSCALE', lmscale),
      ['S=0 E=1 W=a']-1-misplaced_field('E', header),
      ['J=0 S=0 E=1']-1-no_words,
      ['VERSION=1.0']-1-no_links,
      ['I=0', 'I=1 W=b', 'J=0 S=0 E=1 W=a']-3-two_words(a, b),
      ['J=0 S=0 E=2 W=a', 'J=1 S=1 E=2 W=b']-1-several_ends(start, 0, 1),
      ['J=0 S=0 E=1 W=a', 'J=1 S=1 E=2 W=b', 'J=2 S=2 E=1 W=c', 'J=3 S=2 E=3 W=d']-3-cycle(1),
      ['base=-2', 'J=0 S=0 E=1 W=a']-1-base(-2),
      ['base=0', 'J=0 S=0 E=1 W=a a=-1']-2-negative_probability(-1),
      ['lmscale=1e300', 'J=0 S=0 E=1 W=a l=1e300']-2-weight,
      ['dir=b', 'J=0 S=0 E=1 W=a']-1-direction(b),
      ['I=0 L=digit']-1-no_such_sub_lattice("digit"),
      ['SUBLAT=digit', 'J=0 S=0 E=1 W=a', '.']-1-no_main_lattice,
      ['J=0 S=0 E=1 W=a', '.', 'J=0 S=0 E=1 W=a']-3-after_main_lattice
    ]))) :-
    rejects(Lines, Line, Cause).

:- end_tests(slf_files).

:- begin_tests(fst_files).

test(acceptor, Lattice == lattice(3, [1], [arc(3,1,[a],-0.5), arc(3,1,[],0)])) :-
    read_lattice(string("3\t1\ta\t0.5\n3  1  <eps>\n1\n"), Lattice).
test(transducer) :-
    Lines = ['0 1 x a 2', '1 2 y <eps>', '2'],
    reads(Lines, [[a]-(-2)]),
    reads(Lines, [labels(input)], [[x,y]-(-2)]).
test(four_columns_that_can_be_told) :-
    reads(['0 1 a 1', '1 2 b 0.5', '2'], [[a,b]-(-1.5)]),
    reads(['0 1 x a', '1 2 7 7', '2'], [[a,'7']-0]).
test(four_columns_that_cannot) :-
    Lines = ['0 1 one 1', '1'],
    rejects(Lines, 1, cost_or_label("1")),
    reads(Lines, [acceptor(true)], [[one]-(-1)]),
    reads(Lines, [acceptor(false)], [['1']-0]).
test(final_costs) :-
    reads(['0 1 a', '1 2 b', '1 0.25', '2', '0 Infinity'], [[a]-(-0.25), [a,b]-0]).
test(infinite_cost) :- reads(['0 1 a Infinity', '0 1 b -1', '1'], [[b]-1]).
test(only_the_empty_path) :- reads(['0'], [[]-0]).
test(zero_is_null_among_numbers) :-
    reads(['0 1 0', '1 2 7', '2'], [['7']-0]),
    reads(['0 1 0', '1 2 a', '2'], [['0',a]-0]).
test(symbol_table) :-
    Symbols = symbols(string("<eps> 0\nbox\t7\n#0 8\n")),
    reads(['0 1 0', '1 2 7', '2 3 8', '3'], [Symbols], [[box,'#0']-0]),
    rejects(['0 1 7', '1 2 9', '2'], [Symbols], 2, not_a_symbol('9')),
    rejects(['0 1 7', '1'], [symbols(string("a 1\nb"))], 2, symbol_line).
test(start_option) :- reads(['1 2 b', '0 1 a', '2'], [start(0)], [[a,b]-0]).
test(states_in_no_order) :- reads(['5 9 a', '9 2 b', '5 2 c', '2'], [[a,b]-0, [c]-0]).

test(broken, forall(member(Lines-Line-Cause,
    [ ['0 1 a', '1 2 b heavy', '2']-2-not_a_number(cost, "heavy"),
      ['0 1 a 0,5', '1']-1-cost_or_label("0,5"),
      ['0 1 a 0.5', '1 2 b heavy', '2']-1-cost_or_label("0.5"),
      ['0 1 3 3', '1']-1-cost_or_label("3"),
      ['0 1 a', '1 2 b b 1', '2']-2-columns(5, true),
      ['0 1 a a 1', '1 2 b', '2']-2-columns(3, false),
      ['0 one a', '1']-1-not_a_state("one"),
      ['0 1 a']-1-no_final_state,
      ['0 1 a', '1 1', '1 2']-3-repeated('final state', 1),
      ['1 2 b', '0 1 a', '2']-1-doubtful_start(1),
      ['2024', '0 1 a', '1']-1-doubtful_start(2024),
      ['0 1 a', '1 1 b', '1']-2-cycle(1),
      ['My lattice', '0 1 a', '1']-1-unknown_format("My lattice"),
      ['# nothing', '']-1-empty
    ]))) :-
    rejects(Lines, Line, Cause).

:- end_tests(fst_files).

:- begin_tests(lattice_sources).

test(line_ends_blank_lines_and_comments, forall(member(End, ['\n', '\r\n', '\r']))) :-
    atomic_list_concat(['# header', '', '  0 1 a  ', '\t', '1', ''], End, Text),
    reads([Text], [[a]-0]),
    atom_concat(Text, 'x', Broken),
    rejects([Broken], 6, not_a_state("x")).
test(encodings, forall(( member(Text, ["0 1 café\n1\n", "J=0 S=0 E=1 W=\"café\"\n"]),
                         member(Writing-Options,
                                [ [encoding(utf8)]-[], [encoding(utf8), bom(true)]-[],
                                  [encoding(utf16le), bom(true)]-[],
                                  [encoding(iso_latin_1)]-[encoding(iso_latin_1)]
                                ])
                       ))) :-
    with_file(txt, Writing, Text, File, read_lattice(File, Lattice, Options)),
    has_paths(Lattice, [[café]-0]).
test(error_names_the_file) :-
    with_file(txt, [encoding(iso_latin_1)], "# é\n0 1 café\n1\n", File,
              ( format(string(Place), "~w:2: ", [File]),
                message_contains(read_lattice(File, _), [Place, "encoding(iso_latin_1)"])
              )).
test(binary) :- rejects(['\xd6\\xfd\\xb2\~\x6\\0\\0\\0\vector'], 1, binary).
test(gzip, condition(exists_source(library(zlib)))) :-
    with_file(gz, gzip, "0 1 a\n1\n", File, read_lattice(File, Lattice)),
    has_paths(Lattice, [[a]-0]).
test(stream) :-
    setup_call_cleanup(open_string("\uFEFF0 1 a\n1\n", In), read_lattice(stream(In), Lattice),
                       close(In)),
    has_paths(Lattice, [[a]-0]).
test(bad_arguments) :-
    raises(read_lattice(_, _), instantiation_error),
    raises(read_lattice('no such file', _), existence_error(source_sink, _)),
    raises(read_lattice(string("0"), _, [labels(_)]), instantiation_error),
    raises(read_lattice(string("0"), _, [lmscale(high)]), type_error(number, high)).

:- end_tests(lattice_sources).
