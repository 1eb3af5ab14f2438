// A browser slows the timers of a tab in the background to one a minute, but not a worker's.
setInterval(() => postMessage(null), 2000);
