CREATE TABLE `relations` (
	`id` text PRIMARY KEY NOT NULL,
	`relation` blob NOT NULL
);
