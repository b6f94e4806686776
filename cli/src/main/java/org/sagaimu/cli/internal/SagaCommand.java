package org.sagaimu.cli.internal;

import java.io.UncheckedIOException;
import java.util.List;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Spelling;
import org.sagaimu.pipeline.internal.text.Resources;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Exits with 0 on success, 2 for a wrong call or bad input, and 1 otherwise. */
@Command(
        name = "saga",
        description = "Self-supervised pretraining and few-label classification for IMU recordings.",
        mixinStandardHelpOptions = true,
        versionProvider = SagaCommand.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true)
public final class SagaCommand {
    private static final int BAD_INPUT = 2;
    private static final int FAILURE = 1;
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            InspectCommand.class,
            SuggestCommand.class,
            LabelCommand.class,
            TrainCommand.class,
            PretrainCommand.class,
            SearchCommand.class,
            RunCommand.class,
            EvaluateCommand.class,
            PredictCommand.class,
            EmbedCommand.class,
            ProbeCommand.class,
            ExportCommand.class,
            FetchCommand.class,
            ImportCommand.class);

    final Workers workers;

    private SagaCommand(Workers workers) {
        this.workers = workers;
    }

    /** With the one command that the arguments name, or else with all: reading each one's annotations takes time. */
    static CommandLine commandLine(Workers workers, String... arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine line = new CommandLine(new SagaCommand(workers));
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line;
    }

    /** The {@code workers} take the trials of searches and the cells of grids. */
    public static int execute(Workers workers, String... arguments) {
        CommandLine command = commandLine(workers, arguments)
                .setExpandAtFiles(false)
                .setExecutionStrategy(SagaCommand::withinThreads)
                .setParameterExceptionHandler((fault, given) -> wrongCall(fault))
                .setExecutionExceptionHandler((fault, failed, parsed) -> failure(fault));
        if (arguments.length == 0) {
            command.usage(System.err);
            return BAD_INPUT;
        }
        try {
            int exit = command.execute(arguments);
            if (exit == 0 && System.out.checkError()) {
                System.err.println(
                        "saga: the output could not be written. Check the disk, or the program that reads it.");
                return FAILURE;
            }
            return exit;
        } catch (OutOfMemoryError e) {
            System.err.println(
                    "saga: Java ran out of memory. Allow it more, as in JAVA_OPTS=-Xmx8g, and run the same command again.");
            return FAILURE;
        }
    }

    /** Runs the chosen command in a pool of as many threads as it was given. */
    private static int withinThreads(CommandLine.ParseResult parsed) {
        int cores = Runtime.getRuntime().availableProcessors();
        int threads = parsed.hasSubcommand() ? parsed.subcommand().matchedOptionValue("--threads", cores) : cores;
        return Parallel.withThreads(Math.max(1, threads), () -> new CommandLine.RunLast().execute(parsed));
    }

    private static int wrongCall(CommandLine.ParameterException fault) {
        String suggestion = fault instanceof CommandLine.UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? " Did you mean " + Spelling.nearest(unmatched.getUnmatched().get(0), unmatched.getSuggestions()) + "?"
                : "";
        System.err.println("saga: " + fault.getMessage() + "." + suggestion + " See "
                + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
        return BAD_INPUT;
    }

    private static int failure(Exception fault) throws Exception {
        if (fault instanceof BadInputException) {
            System.err.println("saga: " + fault.getMessage());
            return BAD_INPUT;
        } else if (fault instanceof UncheckedIOException) {
            System.err.println("saga: reading or writing failed (" + fault.getMessage()
                    + "). Check the disk or the network, and run the same command again.");
            return FAILURE;
        } else if (fault instanceof DivergedException) {
            System.err.println("saga: training stopped because " + fault.getMessage() + ".");
            return FAILURE;
        }
        throw fault;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"saga " + Resources.version()};
        }
    }
}
