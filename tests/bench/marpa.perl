# Prints the CPU seconds that libmarpa takes from tokens to forest (its "bocage") for
# "I saw a man (on a hill)^PPS", with the context-free backbone of the rules.
# usage: perl marpa.perl RULES_FILE PPS
use strict;
use warnings;
use Marpa::R2;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

my ($path, $pps) = @ARGV;
my $grammar = Marpa::R2::Thin::G->new({ if => 1 });
$grammar->force_valued();
my %symbols;
sub symbol { return $symbols{ $_[0] } //= $grammar->symbol_new() }

open my $rules, '<', $path or die "$path: $!\n";
while (my $rule = <$rules>) {
    $rule =~ s{(\((?:[^()]++|(?1))*\))}{//}g;
    my ($head, @body) = map { symbol($_) } split ' ', $rule;
    $grammar->rule_new($head, \@body);
}
$grammar->start_symbol_set(symbol('start//'));
$grammar->precompute();
my @tokens = map { symbol($_) } qw(i saw a man), (qw(on a hill)) x $pps;

sub forest {
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->start_input();
    for my $token (@tokens) {
        $recognizer->alternative($token, 1, 1);
        $recognizer->earleme_complete();
    }
    return Marpa::R2::Thin::B->new($recognizer, scalar @tokens);
}

sub seconds_per_run {
    my ($runs) = @_;
    my $start = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
    forest() for 1 .. $runs;
    return (clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $start) / $runs;
}

my $runs = 1;
$runs *= 2 while $runs * seconds_per_run($runs) < 0.1;
my @times = sort { $a <=> $b } map { seconds_per_run($runs) } 1 .. 5;
printf "%.9f\n", $times[2];
