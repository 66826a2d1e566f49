CREATE TABLE `bans` (
	`subject` text PRIMARY KEY NOT NULL,
	`ban` blob NOT NULL
);
