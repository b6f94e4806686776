package org.sagaimu.cli.internal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.List;
import org.sagaimu.core.internal.Parallel;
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
            EnrolCommand.class,
            VerifyCommand.class,
            ExportCommand.class,
            FetchCommand.class,
            ImportCommand.class,
            ServeCommand.class);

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

    /** Runs the command on this JVM's own standard output, whose reader may stop early, as {@code head} does. */
    public static int executeAsProcess(Workers workers, String... arguments) {
        // The command opens no window. The library leaves this choice to its host.
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        return execute(workers, outputIsPipe(), arguments);
    }

    /** The {@code workers} take the trials of searches and the cells of grids. */
    public static int execute(Workers workers, String... arguments) {
        return execute(workers, /* piped= */ false, arguments);
    }

    private static int execute(Workers workers, boolean piped, String[] arguments) {
        try {
            CommandLine command = commandLine(workers, arguments).setExpandAtFiles(false);
            if (arguments.length == 0) {
                command.usage(System.err);
                return Failures.BAD_INPUT;
            }
            int exit = withinThreads(command.parseArgs(arguments));
            // Writing to a pipe fails only when its reader has gone, which is the reader's choice.
            if (exit == 0 && System.out.checkError() && !piped) {
                System.err.println(
                        "saga: the output could not be written. Check the disk, or the program that reads it.");
                return Failures.FAILURE;
            }
            return exit;
        } catch (CommandLine.ParameterException fault) {
            return wrongCall(fault);
        } catch (RuntimeException | Error fault) {
            return Failures.report(fault);
        }
    }

    /** A pipe has no position. The text of a failed write would not tell, because it is in the user's language. */
    private static boolean outputIsPipe() {
        try {
            return new FileOutputStream(FileDescriptor.out).getChannel().position() < 0;
        } catch (IOException noPosition) {
            return true;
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
        return Failures.BAD_INPUT;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"saga " + Resources.version()};
        }
    }
}
