/** The {@code saga} command. Each class turns flags into one job and prints its result. */
package org.sagaimu.cli.internal;
