:- module(loans, [statement//1]).

/** <module> A controlled language for the rules of a library

"Every student who borrows a book returns a map" means
says(every(such(student, borrow, some(book))), return, some(map)).
*/

statement(says(Subject, Verb, Object)) --> noun_phrase(Number, person, Subject),
    verb_phrase(Number, Verb, Object).

noun_phrase(Number, Sort, Meaning) -->
    [Determiner], { determiner(Determiner, Number, Restriction, Meaning) },
    [Word], { noun(Word, Number, Sort, Noun) },
    relative_clause(Number, Sort, Noun, Restriction).

relative_clause(_, _, Noun, Noun) --> [].
relative_clause(Number, person, Noun, such(Noun, Verb, Object)) -->
    [who], verb_phrase(Number, Verb, Object).

verb_phrase(Number, Verb, Object) -->
    [Word], { verb(Word, Number, Verb, Sort) },
    noun_phrase(_, Sort, Object).

determiner(a, singular, Noun, some(Noun)).
determiner(every, singular, Noun, every(Noun)).
determiner(all, plural, Noun, every(Noun)).
determiner(no, _, Noun, no(Noun)).

noun(student, singular, person, student).    noun(students, plural, person, student).
noun(steward, singular, person, steward).    noun(stewards, plural, person, steward).
noun(teacher, singular, person, teacher).    noun(teachers, plural, person, teacher).
noun(book, singular, thing, book).           noun(books, plural, thing, book).
noun(map, singular, thing, map).             noun(maps, plural, thing, map).

verb(borrows, singular, borrow, thing).      verb(borrow, plural, borrow, thing).
verb(returns, singular, return, thing).      verb(return, plural, return, thing).
verb(reminds, singular, remind, person).     verb(remind, plural, remind, person).
