/** The progress bar, and the entry point that the command provides to the public classes. */
package org.sagaimu.api.internal;
