/** Templates of people, and the errors of verifying claims against them. */
package org.sagaimu.downstream.internal.verification;
