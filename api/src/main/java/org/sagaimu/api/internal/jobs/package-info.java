/** One class for each thing that the command and the Java entry point can do. */
package org.sagaimu.api.internal.jobs;
